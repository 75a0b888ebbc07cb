using EcgEdge.Bench.Synthesis;

namespace EcgEdge.Device.Tests.Sampling;

/// <summary>A healthy heart on equipment that fails. Asystole is set as keenly as it can be, and must never be raised.</summary>
public class FaultTests
{
    private static readonly float[] Heart = Hearts.Samples(new Scene(60));
    private static readonly long[] TrueTimes = [.. Hearts.Analyze(Hearts.Of(Heart)).Beats.Select(beat => beat.RMs)];

    private static readonly Dictionary<string, (Action<LockstepDevice> Break, Action<LockstepDevice> Mend)> Faults = new()
    {
        ["all zeros"] = (device => device.BrokenBus = reply => Array.Clear(reply), device => device.BrokenBus = null),
        ["all ones"] = (device => device.BrokenBus = reply => Array.Fill(reply, (byte)0xFF), device => device.BrokenBus = null),
        ["floating bus"] = (device => device.BrokenBus = new Random(7).NextBytes, device => device.BrokenBus = null),
        ["wrong id"] = (device => device.Chip.Identity = 0x413000, device => device.Chip.Identity = 0x513000),
        ["no clock"] = (device => device.Chip.ClockStopped = true, device => device.Chip.ClockStopped = false),
        ["stuck at zero"] = (device => device.Chip.StuckCode = 0, device => device.Chip.StuckCode = null),
        ["stuck at a value"] = (device => device.Chip.StuckCode = -777, device => device.Chip.StuckCode = null),
        ["stuck at the limit"] = (device => device.Chip.StuckCode = 131_071, device => device.Chip.StuckCode = null),
        ["lead off"] = (device => device.Chip.PullLeadOff(), device => device.Chip.PutLeadBack()),
    };

    [Theory]
    [InlineData("all zeros", "sensor_fault", "no_chip")]
    [InlineData("all ones", "sensor_fault", "no_chip")]
    [InlineData("floating bus", "sensor_fault", null)]
    [InlineData("wrong id", "sensor_fault", "wrong_id")]
    [InlineData("no clock", "sensor_fault", "no_clock")]
    [InlineData("stuck at zero", "sensor_fault", "stuck")]
    [InlineData("stuck at a value", "sensor_fault", "stuck")]
    [InlineData("stuck at the limit", "sensor_fault", "stuck")]
    [InlineData("lead off", "lead_off", null)]
    public void A_fault_is_one_equipment_alarm_from_which_the_device_recovers_unaided(string fault, string kind, string? cause)
    {
        // From boot, and in mid-run at each phase of a heartbeat.
        foreach (double fromSeconds in new[] { 0, 15.0, 15.17, 15.33, 15.5, 15.71 })
        {
            LockstepDevice device = Boot();
            device.RunTo(fromSeconds);
            Faults[fault].Break(device);
            device.RunTo(30);
            Published state = device.Gateway.On("state").Last();
            Faults[fault].Mend(device);
            device.RunToEnd();

            Published[] alarm = [.. device.Gateway.Alarms.Where(one => one.Text("kind") != "unreadable")];
            Assert.Equal([(kind, 1), (kind, 0)], alarm.Select(one => (one.Text("kind"), one["active"])));
            Assert.Equal(cause ?? alarm[0].Text("cause"), alarm[1].Text("cause"));
            Assert.InRange(alarm[0].AtMs / 1000.0 - fromSeconds, 0, 2.3);
            Assert.InRange(alarm[1]["end_ms"], 30_000, 32_000);
            Assert.Equal((1, null), (state[$"alarm_{kind}"], state.Number("hr_bpm")));
            AssertRecovered(device);
        }
    }

    [Fact]
    public void A_chip_that_resets_in_mid_run_is_set_up_again()
    {
        LockstepDevice device = Boot();
        device.RunTo(20);

        device.Chip.Reset();
        device.RunToEnd();

        Assert.Equal([("sensor_fault", "chip_reset", 1), ("sensor_fault", "chip_reset", 0)], Summary(device));
        Assert.InRange(device.Gateway.Alarms.Last()["duration_ms"], 1000, 3000);
        AssertRecovered(device);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(1001)]
    [InlineData(9_998)]
    public void An_overflow_is_counted_and_the_time_base_is_kept(int stallMs)
    {
        LockstepDevice device = Boot();
        device.RunTo(20);

        device.Stall(stallMs);
        device.RunToEnd();

        Assert.Equal([("data_lost", "samples", 1), ("data_lost", "samples", 0)], Summary(device));
        Assert.InRange(4 * device.Gateway.Alarms.Last()["count"], stallMs, stallMs + 76);
        Assert.Equal(1, device.Gateway.On("status").Last()["fifo_overflows"]);
        AssertRecovered(device);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(20, 2)]
    public void A_chip_that_stands_still_for_a_moment_keeps_the_time_base_and_only_in_mid_run_is_that_a_loss(int atSeconds, int alarmMessages)
    {
        LockstepDevice device = Boot();
        device.RunTo(atSeconds);

        device.Chip.ClockStopped = true;
        device.RunTo(atSeconds + 0.3);
        device.Chip.ClockStopped = false;
        device.RunToEnd();

        Assert.Equal(Enumerable.Repeat("data_lost", alarmMessages), Summary(device).Select(alarm => alarm.Kind));
        AssertRecovered(device);
    }

    [Fact]
    public void A_stall_that_the_FIFO_bridges_costs_nothing()
    {
        LockstepDevice device = Boot();

        for (int second = 1; second < 55; second++)
        {
            device.RunTo(second);
            device.Stall(56);
        }

        device.RunToEnd();
        Assert.Empty(device.Gateway.Alarms);
        Assert.Equal(TrueTimes, device.Gateway.Beats.Select(beat => beat["r_ms"]));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.45)]
    [InlineData(0.83)]
    [InlineData(1.5)]
    public void A_board_that_keeps_falling_behind_raises_one_loss_and_no_heart_alarm(double runSeconds)
    {
        LockstepDevice device = Boot();
        device.RunTo(10);

        while (device.ElapsedMs < 30_000)
        {
            device.Stall(400);
            device.RunTo((device.ElapsedMs / 1000.0) + runSeconds);
        }

        device.RunToEnd();
        Assert.Equal([("data_lost", "samples", 1), ("data_lost", "samples", 0)], Summary(device).Where(alarm => alarm.Kind != "unreadable"));
        AssertRecovered(device);
    }

    [Fact]
    public void An_overflow_while_a_lead_is_off_is_no_second_alarm()
    {
        LockstepDevice device = Boot();
        device.RunTo(20);
        device.Chip.PullLeadOff();
        device.RunTo(20.3);

        device.Stall(500);
        device.Chip.PutLeadBack();
        device.RunToEnd();

        Assert.Equal([("lead_off", null, 1), ("lead_off", null, 0)], Summary(device));
        AssertRecovered(device);
    }

    [Fact]
    public void A_bad_contact_is_one_alarm()
    {
        LockstepDevice device = Boot();

        for (double second = 10; second < 30; second += 0.8)
        {
            device.RunTo(second);
            device.Chip.PullLeadOff();
            device.RunTo(second + 0.3);
            device.Chip.PutLeadBack();
        }

        device.RunToEnd();
        Assert.Equal([("lead_off", null, 1), ("lead_off", null, 0)], Summary(device));
        AssertRecovered(device);
    }

    [Theory]
    [InlineData(400_000)]
    [InlineData(-400_000)]
    public void An_offset_beyond_the_amplifier_s_range_is_unreadable(float microvolts)
    {
        LockstepDevice device = Boot([.. Heart.Select((sample, i) => i is >= 3750 and < 7500 ? sample + microvolts : sample)]);

        device.RunToEnd();

        Assert.Equal([("unreadable", 1), ("unreadable", 0)], Summary(device).Select(alarm => (alarm.Kind, alarm.Active)));
        AssertRecovered(device);
    }

    [Fact]
    public void A_true_asystole_after_a_fault_is_raised()
    {
        LockstepDevice device = Boot(Hearts.Samples(new Scene(32), new Scene(10) { Rhythm = Rhythm.Asystole }));
        device.RunTo(15);
        device.Chip.PullLeadOff();
        device.RunTo(25);

        device.Chip.PutLeadBack();
        device.RunToEnd();

        Assert.Equal([("lead_off", null, 1), ("lead_off", null, 0), ("asystole", null, 1)], Summary(device));
    }

    private static LockstepDevice Boot(float[]? samples = null) =>
        new(Hearts.Of(samples ?? Heart), new DeviceSettings("test", new AnalysisSettings { AsystoleMs = 2000 }));

    private static IEnumerable<(string? Kind, string? Cause, long Active)> Summary(LockstepDevice device) =>
        device.Gateway.Alarms.Select(alarm => (alarm.Text("kind"), alarm.Text("cause"), alarm["active"]));

    /// <summary>From 36 s on, every beat is there, within a sample of where a run with no fault puts it.</summary>
    private static void AssertRecovered(LockstepDevice device) => Assert.Equal(
        TrueTimes.Where(rMs => rMs > 36_000),
        device.Gateway.Beats.Select(beat => beat["r_ms"]).Where(rMs => rMs > 36_000),
        (expected, actual) => Math.Abs(expected - actual) <= 6);
}
