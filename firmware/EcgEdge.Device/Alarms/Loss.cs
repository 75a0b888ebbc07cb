namespace EcgEdge.Device.Alarms;

/// <summary>A run of losses of one sort, reported as a single <c>data_lost</c> event so that losing data cannot flood the outbox.</summary>
internal sealed class Loss
{
    private readonly AlarmCause _cause;
    private Alarm? _alarm;
    private int _count;
    private long _startMs;
    private long _endMs;

    public Loss(AlarmCause cause) => _cause = cause;

    /// <summary>Counts what was lost, and the span of time that it covered. Raises nothing yet, so the outbox itself may call it.</summary>
    public void Add(int count, long startMs, long endMs)
    {
        if (_count == 0 || startMs < _startMs)
        {
            _startMs = startMs;
        }

        if (endMs > _endMs)
        {
            _endMs = endMs;
        }

        _count = count > int.MaxValue - _count ? int.MaxValue : _count + count;
    }

    /// <summary>Raises the alarm if there are new losses, and clears it with their total once they are over.</summary>
    public void Report(AlarmBoard alarms, long nowMs, bool over)
    {
        if (_count == 0)
        {
            return;
        }

        _alarm ??= alarms.Raise(AlarmKind.DataLost, _cause, _startMs, nowMs, _count);
        if (over)
        {
            Alarm alarm = _alarm;
            long endMs = _endMs;
            alarm.StartMs = _startMs;
            alarm.Count = _count;

            // Before the clearing, which may itself cost a full outbox an alarm.
            _alarm = null;
            _count = 0;
            _endMs = 0;
            alarms.Clear(alarm, endMs);
        }
    }
}
