using EcgEdge.Device;

namespace EcgEdge.Bench.Simulation;

/// <summary>How a recording is played as a device.</summary>
internal sealed record ReplayOptions(Broker Broker, DeviceSettings Device)
{
    /// <summary>A speed at which the recording waits for nothing but the gateway.</summary>
    public const double MaxSpeed = double.PositiveInfinity;

    /// <summary>Options for a device with the usual limits.</summary>
    public ReplayOptions(Broker broker, string deviceId)
        : this(broker, new DeviceSettings(deviceId))
    {
    }

    /// <summary>Seconds of recording for each second.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>How long the recording may be held with nothing acknowledged before the replay fails.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>Is told, in a line, when the replay has begun to wait for the gateway.</summary>
    public Action<string>? Notify { get; init; }
}
