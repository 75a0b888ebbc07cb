using EcgEdge.Bench.Synthesis;

namespace EcgEdge.Device.Tests.Sampling;

/// <summary>The device's side of an injection that goes wrong.</summary>
public class InjectionTests
{
    private static readonly string Block = Convert.ToBase64String(new byte[256]);

    [Fact]
    public void Injection_is_refused_unless_the_device_s_own_settings_allow_it()
    {
        var device = new LockstepDevice(Hearts.Healthy(20));
        device.RunTo(5);

        device.Gateway.Send("config", """{"allow_inject":1}""");
        Published reply = Send(device, run: 1, offset: 0, "");
        device.RunToEnd();

        Assert.Equal("not_allowed", reply.Text("state"));
        Assert.Equal(Hearts.Analyze(Hearts.Healthy(20)).Beats.Select(beat => (beat.RMs, 0L)), device.Gateway.Beats.Select(beat => (beat["r_ms"], beat["injected"])));
    }

    [Fact]
    public void Only_the_next_block_is_taken_and_only_while_there_is_room()
    {
        LockstepDevice device = Allowing(Hearts.Healthy(20));
        device.RunTo(5);

        Assert.Equal("abandoned", Send(device, run: 1, offset: 0, Block).Text("state"));
        Assert.Equal(384, Send(device, run: 1, offset: 0, "")["room"]);
        Assert.Equal("busy", Send(device, run: 2, offset: 0, "").Text("state"));
        foreach ((int offset, int next) in new[] { (128, 0), (0, 128), (0, 128), (128, 256), (256, 384), (384, 384) })
        {
            // With no time passing, nothing is analysed and no room is made.
            Assert.Equal(next, Send(device, run: 1, offset, Block)["next"]);
        }
    }

    [Fact]
    public void A_run_whose_sender_vanishes_ends_and_the_wearer_is_monitored_again()
    {
        float[] samples = Hearts.Samples(new Scene(60) { HeartRateBpm = 150 });
        LockstepDevice device = Allowing(Hearts.Of(samples));
        device.RunTo(20);

        Send(device, run: 1, offset: 0, "");
        Send(device, run: 1, offset: 0, Block);
        device.RunToEnd();

        Published end = device.Gateway.On("inject_ack").Last();
        Assert.Equal("abandoned", end.Text("state"));
        Assert.InRange(end.AtMs, 25_000, 27_000);
        Assert.Contains(device.Gateway.On("state"), state => state["injected"] == 1 && state.Number("hr_bpm") is null);
        Assert.Equal([(1, 1), (1, 0), (2, 1)], device.Gateway.Alarms.Where(alarm => alarm.Text("kind") == "tachycardia").Select(alarm => (alarm["number"], alarm["active"])));
        Assert.Equal(Hearts.Analyze(Hearts.Of(samples)).Beats[^3].RMs, device.Gateway.Beats.SkipLast(2).Last()["r_ms"], 6.0);
        Assert.All(device.Gateway.Beats, beat => Assert.Equal(0, beat["injected"]));
    }

    [Fact]
    public void A_board_with_no_chip_takes_a_recording_and_then_reports_its_fault_again()
    {
        LockstepDevice device = Allowing(Hearts.Healthy(20));
        device.BrokenBus = reply => Array.Clear(reply);
        device.RunTo(5);

        Send(device, run: 1, offset: 0, "");
        device.Gateway.Send("inject", $$"""{"samples": "{{Block}}", "last": 1, "offset": 0, "run": 1}""");
        device.RunTo(10);

        Assert.Equal(("done", 128), device.Gateway.On("inject_ack").Select(reply => (reply.Text("state"), reply["next"])).Last());
        Assert.Equal(1, Assert.Single(device.Gateway.On("wave"))["injected"]);
        Assert.Equal([1, 0, 1], device.Gateway.Alarms.Where(alarm => alarm.Text("kind") == "sensor_fault").Select(alarm => alarm["active"]));
    }

    private static LockstepDevice Allowing(Recording recording) => new(recording, new DeviceSettings("test") { AllowInjection = true });

    private static Published Send(LockstepDevice device, int run, int offset, string samples)
    {
        int before = device.Gateway.Received.Count;
        device.Gateway.Send("inject", $$"""{"v":1,"run":{{run}},"offset":{{offset}},"samples":"{{samples}}"}""");
        while (device.Monitor.Uplink.Step(device.UptimeMs))
        {
            device.Monitor.Link.Pump();
        }

        return device.Gateway.Received.Skip(before).First(message => message.Name == "inject_ack");
    }
}
