namespace EcgEdge.Signal.Tests.Cases;

/// <summary>Intervals and ST against values that are known exactly.</summary>
public sealed class MeasurementTests
{
    [Theory]
    [InlineData(60, 360)]
    [InlineData(60, 520)]
    [InlineData(60, 700)]
    [InlineData(45, 600)]
    [InlineData(110, 420)]
    public void QT_is_measured_up_to_700_ms(double bpm, double qtcMs)
    {
        Findings findings = Trace.Synthetic(new Scene(40) { HeartRateBpm = bpm, QtcMs = qtcMs }).Analyze();

        Assert.Equal(qtcMs * Math.Sqrt(60 / bpm), Expect.Median(findings.Beats, beat => beat.QtMs), 20.0);
        Assert.Equal(qtcMs, Expect.Median(findings.Beats, beat => beat.QtcSmoothedMs), 25.0);
    }

    [Fact]
    public void Each_beat_s_intervals_follow_from_its_points()
    {
        Beat[] beats = [.. Trace.MitBih(103).Analyze().Beats.Skip(1).SkipLast(1)];

        Assert.NotEmpty(beats);
        Assert.All(beats, beat =>
        {
            int[] points = [beat.POnsetMs, beat.PPeakMs, beat.PEndMs, beat.QrsOnsetMs, beat.QMs, 0, beat.SMs, beat.QrsEndMs, beat.TPeakMs, beat.TEndMs];
            Assert.DoesNotContain(Measurement.None, points);
            Assert.Equal(points.Order(), points);
            Assert.Equal((beat.TEndMs - beat.QrsOnsetMs, beat.TPeakMs - beat.QrsOnsetMs), (beat.QtMs, beat.QtpMs));
            Assert.Equal((beat.QrsOnsetMs - beat.POnsetMs, beat.QrsEndMs - beat.QrsOnsetMs), (beat.PrMs, beat.QrsMs));
            Assert.Equal(beat.QtMs / Math.Sqrt(beat.RrMs / 1000.0), beat.QtcMs, 0.6);
            Assert.Equal(beat.QtpMs / Math.Sqrt(beat.RrMs / 1000.0), beat.QtpcMs, 0.6);
            Assert.Equal(beat.QtMs / Math.Cbrt(beat.RrMs / 1000.0), beat.QtcfMs, 0.6);
            Assert.Equal(TShape.Upright, beat.TShape);
        });
    }

    [Fact]
    public void A_negative_T_wave_is_called_inverted()
    {
        Findings findings = Trace.Synthetic(new Scene(20) { Template = Template.Infarct }).Analyze();

        Assert.Equal((int)TShape.Inverted, Expect.Median(findings.Beats, beat => (int)beat.TShape));
        Assert.InRange(Expect.Median(findings.Beats, beat => beat.TMicrovolts), -1000, -50);
    }

    [Theory]
    [InlineData(100, 100)]
    [InlineData(100, -200)]
    [InlineData(103, 200)]
    [InlineData(103, -100)]
    [InlineData(101, 400)]
    [InlineData(212, -300)]
    public void A_known_ST_shift_on_a_real_ECG_reads_within_25_uV(int record, double microvolts)
    {
        var trace = Trace.MitBih(record);
        int before = Expect.Median(trace.Analyze().Beats, beat => beat.StMicrovolts);

        Assert.Equal(microvolts, Expect.Median(trace.AddToBeats(ms => microvolts * Plateau(ms)).Analyze().Beats, beat => beat.StMicrovolts) - before, 25.0);
    }

    [Fact]
    public void The_ST_slope_is_the_line_from_J_to_the_ST_point()
    {
        var trace = Trace.MitBih(100);
        int before = Expect.Median(trace.Analyze().Beats, beat => beat.StSlopeMicrovoltsPerSecond);
        Findings tilted = trace.AddToBeats(ms => ms < 0 ? 0 : Math.Max(Math.Min(ms, 400 - ms), 0)).Analyze();

        Assert.Equal(1000, Expect.Median(tilted.Beats, beat => beat.StSlopeMicrovoltsPerSecond) - before, 150.0);
    }

    [Fact]
    public void An_ST_episode_in_the_second_lead_is_reported_there_with_all_its_fields()
    {
        var trace = Trace.MitBih(103, seconds: 300);
        Trace shifted = (trace with { TrueBeatsMs = [.. trace.TrueBeatsMs.Where(ms => ms is (> 60_000 and < 120_000) or (> 180_000 and < 240_000))] })
            .AddToBeats(ms => -200 * Plateau(ms));
        var findings = Findings.Of([trace.Play(), shifted.Play()], cancellation: TestContext.Current.CancellationToken);

        Assert.Equal([(AlarmKind.StDepression, 1, 1), (AlarmKind.StDepression, 1, 2)], findings.Alarms.Select(alarm => (alarm.Kind, alarm.Lead, alarm.Number)));
        Alarm second = findings.Alarms[1];
        Assert.InRange(second.StartMs, 180_000, 186_000);
        Assert.InRange(second.EndMs, 240_000, 247_000);
        Assert.Equal((Measurement.None, second.StartMs - findings.Alarms[0].EndMs), (findings.Alarms[0].SinceLastMs, second.SinceLastMs));
        Assert.Equal(second.StartMs, findings.Beats[second.FirstBeat - 1].RMs);
        Assert.InRange(second.StMicrovolts, -250, -175);
        Assert.NotEqual(Measurement.None, second.StSlopeMicrovoltsPerSecond);
        Assert.All([second.HeartRateBeforeBpm, second.HeartRateBpm, second.HeartRateAfterBpm], bpm => Assert.InRange(bpm, 64, 78));
    }

    [Fact]
    public void A_shift_of_20_s_is_no_episode() =>
        Assert.Empty(Trace.Synthetic(new Scene(40), new Scene(20) { StMicrovolts = 400 }, new Scene(60)).Analyze().Alarms);

    [Fact]
    public void A_shift_that_was_always_there_is_an_episode_only_against_the_isoelectric_line()
    {
        var trace = Trace.Synthetic(new Scene(60) { StMicrovolts = 200 });

        Assert.Empty(trace.Analyze().Alarms);
        Assert.Equal(AlarmKind.StElevation, Assert.Single(trace.Analyze(new AnalysisSettings { StAgainstIsoelectric = true }).Alarms).Kind);
    }

    /// <summary>Rises under the QRS, is level through the ST segment and falls under the T wave.</summary>
    private static double Plateau(double ms) => Math.Clamp(Math.Min(ms / 30, (340 - ms) / 140), 0, 1);
}
