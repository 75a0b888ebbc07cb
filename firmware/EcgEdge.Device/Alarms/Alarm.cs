using EcgEdge.Signal;

namespace EcgEdge.Device.Alarms;

/// <summary>One event of the heart or the equipment. The measurements mean what they do in <see cref="Episode"/>.</summary>
internal sealed class Alarm
{
    public AlarmKind Kind;
    public AlarmCause Cause;
    public int Lead;

    /// <summary>Counts the events of this kind in this lead, from 1.</summary>
    public int Number;
    public long StartMs;
    public long RaisedMs;
    public long EndMs = Episode.Lasting;
    public int HeartRateBpm = Measurement.None;
    public int QtcMs = Measurement.None;
    public int StMicrovolts = Measurement.None;
    public int StSlopeMicrovoltsPerSecond = Measurement.None;
    public int HeartRateBeforeBpm = Measurement.None;
    public int HeartRateAfterBpm = Measurement.None;
    public int FirstBeat = Measurement.None;
    public long SinceLastMs = Measurement.None;

    /// <summary>How much was lost; for other kinds, how many events a full outbox folded into this one. 0 when neither applies.</summary>
    public int Count;
    public bool Injected;
}
