using EcgEdge.Bench.Simulation;
using EcgEdge.Bench.Synthesis;
using EcgEdge.Device.Alarms;

namespace EcgEdge.Device.Tests.Sampling;

public class OfflineRunTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(15)]
    [InlineData(16)]
    [InlineData(17)]
    [InlineData(4096)]
    [InlineData(4111)]
    public void Every_sample_reaches_the_analyser_at_its_own_time(int length)
    {
        float[] samples = [.. Enumerable.Range(0, length).Select(i => (i * 37 % 11 * 20f) - 100)];
        float offset = length == 0 ? 0 : samples.Take(500).Average();
        var probe = new RawProbe();

        long durationMs = OfflineRun.Analyze([Hearts.Of(samples)], new AnalysisSettings(), new Hearts.Results(), probe, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(4 * length, durationMs);
        Assert.Equal(2 * length, ChipCounts.Of(Hearts.Of(samples)).Count());
        Assert.All(Enumerable.Range(0, length / 16 * 16), i => Assert.Equal(samples[i] - offset, probe.Microvolts[4 * i], 3.0));
    }

    [Fact]
    public void Further_leads_are_sampled_in_step_with_the_first()
    {
        float[] raised = Hearts.Samples(new Scene(30) { StMicrovolts = 200 });

        Hearts.Results results = Hearts.Analyze(Hearts.Of(raised), Hearts.Of(raised), Hearts.Of([.. raised.Select(sample => -sample)]));

        Beat beat = results.Beats[^3];
        Assert.InRange(beat.StMicrovolts, 170, 230);
        Assert.Equal(beat.StMicrovolts, beat.St2Microvolts, 10.0);
        Assert.Equal(-beat.StMicrovolts, beat.St3Microvolts, 10.0);
    }

    [Fact]
    public void A_flat_recording_is_unreadable_and_no_fault_of_the_sensor() =>
        Assert.Equal([AlarmKind.Unreadable], Hearts.Analyze(Hearts.Of(new float[7500])).Alarms.Select(alarm => alarm.Kind));

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    [InlineData(float.MaxValue)]
    public void Samples_with_no_sensible_value_at_the_start_do_not_spoil_the_rest(float value)
    {
        float[] samples = Hearts.Samples(new Scene(30));
        samples.AsSpan(0, 750).Fill(value);

        Hearts.Results results = Hearts.Analyze(Hearts.Of(samples));

        Assert.Equal(Hearts.Analyze(Hearts.Healthy(30)).Beats.Select(beat => beat.RMs).Where(rMs => rMs > 15_000), results.Beats.Select(beat => beat.RMs).Where(rMs => rMs > 15_000), (one, other) => Math.Abs(one - other) <= 4);
        Assert.All(results.Alarms, alarm => Assert.Equal(AlarmKind.Unreadable, alarm.Kind));
    }

    private sealed class RawProbe : ISignalProbe
    {
        public Dictionary<long, int> Microvolts { get; } = [];

        public void OnValue(SignalStage stage, long timeMs, int value)
        {
            if (stage == SignalStage.Raw)
            {
                Microvolts[timeMs] = value;
            }
        }
    }
}
