using EcgEdge.Device.Alarms;

namespace EcgEdge.Device.Delivery;

/// <summary>One alarm message of the device's only lead, as six longs. A time takes 48 bits, which last for millennia.</summary>
internal static class AlarmRow
{
    public const int Length = 6;

    private const int NumberAndCount = 0;
    private const int DelayAndFirstBeat = 1;
    private const int StartAndNames = 2;
    private const int EndAndRate = 3;
    private const int SinceLastAndQtc = 4;
    private const int StAndRates = 5;

    public static void Store(long[] rows, int at, Alarm alarm)
    {
        rows[at + NumberAndCount] = Pair(alarm.Number, alarm.Count);
        rows[at + DelayAndFirstBeat] = Pair((int)(alarm.RaisedMs - alarm.StartMs), alarm.FirstBeat);
        rows[at + StartAndNames] = Append(alarm.StartMs, ((int)alarm.Kind << 8) | ((int)alarm.Cause << 1) | (alarm.Injected ? 1 : 0));
        rows[at + EndAndRate] = Append(alarm.EndMs, alarm.HeartRateBpm);
        rows[at + SinceLastAndQtc] = Append(alarm.SinceLastMs, alarm.QtcMs);
        rows[at + StAndRates] = Append(Append(Append(alarm.StMicrovolts, alarm.StSlopeMicrovoltsPerSecond), alarm.HeartRateBeforeBpm), alarm.HeartRateAfterBpm);
    }

    public static Alarm Load(long[] rows, int at)
    {
        long startMs = rows[at + StartAndNames] >> 16;
        int names = (short)rows[at + StartAndNames];
        long st = rows[at + StAndRates];
        return new Alarm
        {
            Kind = (AlarmKind)(names >> 8),
            Cause = (AlarmCause)((names & 0xFF) >> 1),
            Injected = (names & 1) != 0,
            Number = (int)(rows[at + NumberAndCount] >> 32),
            Count = (int)rows[at + NumberAndCount],
            StartMs = startMs,
            RaisedMs = startMs + (rows[at + DelayAndFirstBeat] >> 32),
            FirstBeat = (int)rows[at + DelayAndFirstBeat],
            EndMs = rows[at + EndAndRate] >> 16,
            HeartRateBpm = (short)rows[at + EndAndRate],
            SinceLastMs = rows[at + SinceLastAndQtc] >> 16,
            QtcMs = (short)rows[at + SinceLastAndQtc],
            StMicrovolts = (short)(st >> 48),
            StSlopeMicrovoltsPerSecond = (short)(st >> 32),
            HeartRateBeforeBpm = (short)(st >> 16),
            HeartRateAfterBpm = (short)st,
        };
    }

    private static long Append(long high, int lowShort) => (high << 16) + (lowShort & 0xFFFF);

    // In two halves, because a mask of 32 bits would compile to an unsigned conversion.
    private static long Pair(int high, int low) => Append(Append(high, low >> 16), low);
}
