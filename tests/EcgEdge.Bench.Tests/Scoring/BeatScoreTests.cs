using EcgEdge.Bench.Results;
using EcgEdge.Bench.Scoring;
using EcgEdge.Signal;
using static EcgEdge.Bench.Tests.Scoring.Cases;

namespace EcgEdge.Bench.Tests.Scoring;

public sealed class BeatScoreTests
{
    [Theory]
    [InlineData("N@1000 N@2000", "N@850 N@2150", 2, 0, 0)]
    [InlineData("N@1000 N@2000", "N@849 N@2151", 0, 2, 2)]
    [InlineData("N@1000", "N@900 N@1020", 1, 0, 1)]
    [InlineData("N@1000 N@1200", "N@1110", 1, 1, 0)]
    [InlineData("N@1000 N@1200", "N@1100 N@1270", 2, 0, 0)]
    [InlineData("N@1000 ~@1500 (AFIB@1600", "", 0, 1, 0)]
    [InlineData("N@1000 [@2000 V@2500 ]@4000 N@5000", "N@1000 V@2200 V@3000 N@4100 N@5000", 2, 0, 1)]
    [InlineData("N@1000 [@2000", "N@1000 V@9000", 1, 0, 0)]
    public void Beats_match_one_to_one_within_150_ms_outside_flutter(string reference, string test, int found, int missed, int extra) =>
        Assert.Equal(new Detection(found, missed, extra), BeatScore.Of(Labelled(reference), Found(test), 0)!.Qrs);

    [Theory]
    [InlineData("N@100s N@300020", "N@200s N@299950", 1, 0, 0)]
    [InlineData("N@299950 N@301s", "N@300020 N@301s", 1, 0, 0)]
    [InlineData("N@299950 N@301s", "N@300200 N@301s", 1, 0, 1)]
    public void A_pair_across_the_start_counts_if_its_reference_beat_does(string reference, string test, int found, int missed, int extra) =>
        Assert.Equal(new Detection(found, missed, extra), BeatScore.Of(Labelled(reference), Found(test), 300_000)!.Qrs);

    [Fact]
    public void Classes_are_counted_as_EC57_counts_them()
    {
        BeatScore score = BeatScore.Of(
            Labelled("V@1s V@2s V@3s L@4s F@5s /@6s      A@8s A@9s V@10s F@11s /@12s"),
            Found("   V@1s N@2s      V@4s V@5s V@6s V@7s S@8s V@9s S@10s S@11s S@12s"),
            0)!;

        // False V: the L, the extra beat and the A, but not the F or the paced beat. False S: the V and the F.
        Assert.Equal(new Detection(10, 1, 1), score.Qrs);
        Assert.Equal(new Detection(1, 3, 3), score.V);
        Assert.Equal(new Detection(1, 1, 2), score.S);
        Assert.Equal((25, 25), (score.V.SePercent, score.V.PpPercent));
        Assert.Equal(50, score.S.SePercent);
        Assert.Contains(new Mismatch(3000, BeatClass.Ventricular, null), score.Mismatches);
        Assert.Contains(new Mismatch(7000, null, BeatClass.Ventricular), score.Mismatches);
    }

    [Fact]
    public void Labels_with_no_beats_give_no_score() => Assert.Null(BeatScore.Of(Labelled("(N@0"), Found("N@1s"), 0));

    [Fact]
    public void Totals_pool_the_beats_and_leave_out_only_the_paced_records_that_EC57_names()
    {
        var report = new ScoreReport(
        [
            Score("100", "N@1s", ""),
            Score("104", "N@1s N@2s N@3s", "N@1s N@2s N@3s"),
            Score("mine", "/@1s", "N@1s"),
            Score("102", "/@1s /@2s", ""),
        ]);

        Assert.Equal([false, false, false, true], report.Records.Select(record => record.Paced));
        Assert.Equal(80, report.Total.Beats!.Qrs.SePercent);
        Assert.Equal(new Detection(4, 3, 0), report.BeatsWithPaced!.Qrs);
    }

    [Theory]
    [InlineData(599_999, null, 2)]
    [InlineData(600_000, null, 1)]
    [InlineData(600_000, 0.0, 2)]
    public void The_first_five_minutes_are_left_out_of_a_record_of_ten(long durationMs, double? from, int missed) =>
        Assert.Equal(missed, Score("a", "N@299s N@301s", "", durationMs, from).Beats!.Qrs.Missed);

    private static RecordScore Score(string name, string reference, string test, long durationMs = 10_000, double? from = null) =>
        Scorer.Compare(new Reading(name, ["II"], 1000, "mV", durationMs, []), new Reference(Labelled(reference)), Found(test), new() { FromSeconds = from }, [0]);
}
