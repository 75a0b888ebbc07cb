using EcgEdge.Device.Alarms;

namespace EcgEdge.Device.Delivery;

/// <summary>One alarm message of the device's only lead, as seven longs.</summary>
internal static class AlarmRow
{
    public const int Length = 7;

    private const int NumberAndCount = 0;
    private const int Start = 1;
    private const int End = 2;
    private const int SinceLast = 3;
    private const int DelayAndFirstBeat = 4;
    private const int Measurements = 5;
    private const int RatesAndNames = 6;

    public static void Store(long[] rows, int at, Alarm alarm)
    {
        rows[at + NumberAndCount] = Pair(alarm.Number, alarm.Count);
        rows[at + Start] = alarm.StartMs;
        rows[at + End] = alarm.EndMs;
        rows[at + SinceLast] = alarm.SinceLastMs;
        rows[at + DelayAndFirstBeat] = Pair((int)(alarm.RaisedMs - alarm.StartMs), alarm.FirstBeat);
        rows[at + Measurements] = Pair(Shorts(alarm.HeartRateBpm, alarm.QtcMs), Shorts(alarm.StMicrovolts, alarm.StSlopeMicrovoltsPerSecond));
        rows[at + RatesAndNames] = Pair(
            Shorts(alarm.HeartRateBeforeBpm, alarm.HeartRateAfterBpm),
            Shorts((int)alarm.Kind, ((int)alarm.Cause << 1) | (alarm.Injected ? 1 : 0)));
    }

    public static Alarm Load(long[] rows, int at)
    {
        long measurements = rows[at + Measurements];
        long rest = rows[at + RatesAndNames];
        return new Alarm
        {
            Number = (int)(rows[at + NumberAndCount] >> 32),
            Count = (int)rows[at + NumberAndCount],
            StartMs = rows[at + Start],
            RaisedMs = rows[at + Start] + (rows[at + DelayAndFirstBeat] >> 32),
            EndMs = rows[at + End],
            SinceLastMs = rows[at + SinceLast],
            FirstBeat = (int)rows[at + DelayAndFirstBeat],
            HeartRateBpm = (short)(measurements >> 48),
            QtcMs = (short)(measurements >> 32),
            StMicrovolts = (short)(measurements >> 16),
            StSlopeMicrovoltsPerSecond = (short)measurements,
            HeartRateBeforeBpm = (short)(rest >> 48),
            HeartRateAfterBpm = (short)(rest >> 32),
            Kind = (AlarmKind)((int)rest >> 16),
            Cause = (AlarmCause)(((int)rest & 0xFFFF) >> 1),
            Injected = (rest & 1) != 0,
        };
    }

    private static int Shorts(int high, int low) => (high << 16) | (low & 0xFFFF);

    // Sums, because a mask of 32 bits would compile to an unsigned conversion.
    private static long Pair(int high, int low) => ((long)high << 32) + low + (low < 0 ? 1L << 32 : 0);
}
