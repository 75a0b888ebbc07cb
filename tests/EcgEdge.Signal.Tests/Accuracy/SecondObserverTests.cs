using EcgEdge.Bench.Scoring;
using EcgEdge.Records.Wfdb;

namespace EcgEdge.Signal.Tests.Accuracy;

/// <summary>In eleven records of the QT Database a second expert marked the waves too, which shows how sure the labels are.</summary>
public sealed class SecondObserverTests
{
    private const double RateHz = 250;

    [Fact]
    public void The_analysis_is_as_near_to_the_first_expert_as_the_second_is()
    {
        string[] records = Array.FindAll(ReferenceData.Records("qtdb"), path => File.Exists(path + ".q2c"));
        Prerequisite.Require(records.Length == 11, "The figures are for the eleven records with a q2c file that docs/testing.md lists.");

        WaveScore expert = records.Select(SecondAgainstFirst).Aggregate((a, b) => a + b);
        WaveScore analysis = Scorer.ScoreAll(records, null).Total.Waves!;

        Assert.Equal(39.0, expert.Qt.SdMs!.Value, 0.05);
        Assert.Equal(17.0, expert.QrsEnd.SdMs!.Value, 0.05);
        Assert.InRange(analysis.Qt.SdMs!.Value, 0, expert.Qt.SdMs.Value);
        Assert.InRange(analysis.QrsEnd.SdMs!.Value, 0, expert.QrsEnd.SdMs.Value);
    }

    private static WaveScore SecondAgainstFirst(string record)
    {
        Labels Read(string extension) => new(AnnotationFile.Read(record + extension).Annotations, RateHz);

        return WaveScore.Of(Read(".q1c"), new Findings(ReferenceBeat.From(Read(".q2c")).ConvertAll(AsFound), [], DurationMs: 0));
    }

    private static Beat AsFound(ReferenceBeat marked)
    {
        int FromR(double? ms) => (int?)(ms - marked.Qrs.PeakMs) ?? Measurement.None;

        return new Beat
        {
            RMs = (long)marked.Qrs.PeakMs,
            QrsOnsetMs = FromR(marked.Qrs.OnsetMs),
            QrsEndMs = FromR(marked.Qrs.EndMs),
            TEndMs = FromR(marked.T?.EndMs),
        };
    }
}
