using EcgEdge.Bench.Results;
using EcgEdge.Bench.Scoring;
using EcgEdge.Signal;
using static EcgEdge.Bench.Tests.Scoring.Cases;

namespace EcgEdge.Bench.Tests.Scoring;

public sealed class WaveScoreTests
{
    [Fact]
    public void Errors_are_the_analysis_less_the_reference_over_the_points_found()
    {
        Labels labels = Labelled(
            "(@800 p@850 )@900 (@960 N@1000 )@1050 t@1300 )@1400 u@1500 )@1550 "
            + "(@1960 N@2000 )@2050 (@2200 t@2300 )@2400 "
            + "(@2960 N@3000 )@3050 t@3300 )@3400 "
            + "(@3960 N@4000 )@4050 t@4300 )@4400 "
            + "N@5000 )@5050 t@5300 )@5400");

        // The third T end is 151 ms off, the fourth beat is missed, the fifth has no labelled onset, and the sixth is not labelled.
        WaveScore score = Score(labels, Measured(1010, -40, 400, -205), Measured(2000, -50, 430), Measured(3000, -40, 551), Measured(5000, -40, 380), Measured(6000, -40, 400));

        Assert.Equal([10, -10, 0], score.QrsOnset.ErrorsMs);
        Assert.Equal((75, 0, 10), (score.QrsOnset.FoundPercent, score.QrsOnset.MeanMs, score.QrsOnset.SdMs));
        Assert.Equal([10, 30, -20], score.TEnd.ErrorsMs);
        Assert.Equal(60, score.TEnd.FoundPercent);
        Assert.Equal([0, 40], score.Qt.ErrorsMs);
        Assert.Equal(4, score.Qt.Labelled);
        Assert.Equal((1, 5), (score.POnset.Labelled, score.POnset.MeanMs));
        Assert.Equal((5, 0), (score.QrsEnd.Labelled, score.QrsEnd.Found));
        Assert.Equal(0, score.PWhereNone.Of);
    }

    [Fact]
    public void The_deviation_is_of_all_beats_pooled_so_a_bias_between_records_counts()
    {
        Labels labels = Labelled("(@960 N@1000 (@1960 N@2000");
        WaveScore early = Score(labels, Measured(1000, -70, 400), Measured(2000, -70, 400));
        WaveScore late = Score(labels, Measured(1000, -10, 400), Measured(2000, -10, 400));

        Assert.Equal(0, early.QrsOnset.SdMs);
        Assert.Equal(Math.Sqrt(4 * 900 / 3.0), (early + late).QrsOnset.SdMs);
    }

    [Fact]
    public void In_a_record_with_no_P_each_matched_beat_that_is_given_one_counts() => Assert.Equal(
        new Share(1, 2),
        Score(Labelled("N@1000 N@2000 N@3000"), Measured(1000, -40, 400, -200), Measured(2000, -40, 400), Measured(9000, -40, 400, -200)).PWhereNone);

    [Fact]
    public void A_wave_at_the_edge_of_one_labelled_stretch_is_not_given_to_a_beat_of_another()
    {
        List<ReferenceBeat> beats = ReferenceBeat.From(Labelled("N@1000 (@1800 p@1850 t@8300 )@8400 N@9000"));

        Assert.All(beats, beat => Assert.Equal((null, null), (beat.P, beat.T)));
        Assert.Equal(2, beats.Count);
    }

    private static WaveScore Score(Labels labels, params Beat[] beats) => WaveScore.Of(labels, new Findings(beats, [], DurationMs));

    private static Beat Measured(long rMs, int onsetMs, int tEndMs, int pOnsetMs = Measurement.None)
    {
        Beat beat = Bare(rMs);
        (beat.QrsOnsetMs, beat.TEndMs, beat.POnsetMs) = (onsetMs, tEndMs, pOnsetMs);
        return beat;
    }
}
