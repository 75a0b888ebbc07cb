namespace EcgEdge.Device.Time;

/// <summary>How much of the board's time the main loop takes, which tells the margin on real hardware.</summary>
internal sealed class LoadMeter
{
    /// <summary>The longest step since boot. The FIFO forgives one of up to 128 ms.</summary>
    public int LongestStepMs;

    private int _busyMs;
    private long _sinceMs = long.MinValue;
    private int _percent;

    public void Add(int stepMs)
    {
        _busyMs += stepMs;
        if (stepMs > LongestStepMs)
        {
            LongestStepMs = stepMs;
        }
    }

    /// <summary>The share of the time since the last reading that was at least a second ago.</summary>
    public int ReadPercent(long clockMs)
    {
        if (_sinceMs == long.MinValue || clockMs - _sinceMs >= 1000)
        {
            long percent = _sinceMs == long.MinValue ? 0 : 100L * _busyMs / (clockMs - _sinceMs);
            _percent = percent > 100 ? 100 : (int)percent;
            _sinceMs = clockMs;
            _busyMs = 0;
        }

        return _percent;
    }
}
