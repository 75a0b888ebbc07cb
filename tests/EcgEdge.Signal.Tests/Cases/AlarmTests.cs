namespace EcgEdge.Signal.Tests.Cases;

/// <summary>Each heart alarm, on synthetic hearts whose truth is known.</summary>
public sealed class AlarmTests
{
    private static readonly Scene Rest = new(30);

    [Theory]
    [InlineData("slow", AlarmKind.Bradycardia, 20_000)]
    [InlineData("fast", AlarmKind.Tachycardia, 10_000)]
    [InlineData("long QT", AlarmKind.LongQt, 30_000)]
    [InlineData("AF", AlarmKind.AtrialFibrillation, 25_000)]
    [InlineData("VT", AlarmKind.VentricularTachycardia, 6000)]
    [InlineData("VF", AlarmKind.VentricularFibrillation, 8000)]
    [InlineData("asystole", AlarmKind.Asystole, 5000)]
    [InlineData("ST up", AlarmKind.StElevation, 40_000)]
    [InlineData("ST down", AlarmKind.StDepression, 40_000)]
    internal void A_condition_raises_its_alarm_once_and_the_alarm_ends_after_it(string condition, AlarmKind kind, int withinMs)
    {
        var minute = new Scene(60);
        Findings findings = Trace.Synthetic(Rest, condition switch
        {
            "slow" => minute with { HeartRateBpm = 40 },
            "fast" => minute with { HeartRateBpm = 150 },
            "long QT" => minute with { QtcMs = 560 },
            "AF" => minute with { Rhythm = Bench.Synthesis.Rhythm.Af },
            "VT" => minute with { Rhythm = Bench.Synthesis.Rhythm.Vt },
            "VF" => minute with { Rhythm = Bench.Synthesis.Rhythm.Vf },
            "asystole" => minute with { Rhythm = Bench.Synthesis.Rhythm.Asystole },
            _ => minute with { StMicrovolts = condition == "ST up" ? 200 : -200 },
        }, minute).Analyze();

        Alarm alarm = Assert.Single(findings.AlarmsOf(kind));
        Assert.InRange(alarm.RaisedMs, 30_000, 30_000 + withinMs);
        Assert.InRange(alarm.EndMs, 88_000, 110_000);
        Assert.DoesNotContain(findings.Alarms.Select(other => other.Kind), other => other != kind && !(other == AlarmKind.Tachycardia && condition is "VT" or "VF"));
    }

    [Fact]
    public void A_healthy_heart_with_a_few_ectopic_beats_raises_nothing() =>
        Assert.Empty(Trace.Synthetic(new Scene(300) { PvcPercent = 5, PacPercent = 5, DriftMicrovolts = 200, TremorMicrovolts = 20 }).Analyze().Alarms);

    [Theory]
    [InlineData(124, 118, AlarmKind.Tachycardia)]
    [InlineData(47, 52, AlarmKind.Bradycardia)]
    internal void A_rate_that_hovers_around_a_limit_raises_one_alarm(double beyond, double justInside, AlarmKind kind)
    {
        Scene[] scenes = [.. Enumerable.Range(0, 8).Select(index => new Scene(25) { HeartRateBpm = index % 2 == 0 ? beyond : justInside, VariationPercent = 1 })];

        Assert.Equal(Episode.Lasting, Assert.Single(Trace.Synthetic(scenes).Analyze().AlarmsOf(kind)).EndMs);
    }

    [Fact]
    public void The_limits_are_the_ones_that_were_set()
    {
        var trace = Trace.Synthetic(Rest, new Scene(3) { Rhythm = Bench.Synthesis.Rhythm.Asystole }, Rest);

        Assert.Empty(trace.Analyze(new AnalysisSettings { AsystoleMs = 6000 }).AlarmsOf(AlarmKind.Asystole, AlarmKind.Tachycardia));
        Assert.Single(trace.Analyze(new AnalysisSettings { AsystoleMs = 2000 }).AlarmsOf(AlarmKind.Asystole));
        Assert.NotEmpty(trace.Analyze(new AnalysisSettings { TachycardiaBpm = 60 }).AlarmsOf(AlarmKind.Tachycardia));
    }
}
