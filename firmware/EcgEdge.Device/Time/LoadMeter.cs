namespace EcgEdge.Device.Time;

/// <summary>How much of the board's time the main loop takes, which tells the margin on real hardware.</summary>
internal sealed class LoadMeter
{
    /// <summary>The loop's share of the last period.</summary>
    public int Percent;

    /// <summary>The longest step of the last period. The FIFO forgives one of up to 128 ms.</summary>
    public int LongestStepMs;

    private long _busyMs;
    private int _longestMs;
    private long _sinceMs;

    public LoadMeter(long clockMs) => _sinceMs = clockMs;

    public void Add(int stepMs)
    {
        _busyMs += stepMs;
        if (stepMs > _longestMs)
        {
            _longestMs = stepMs;
        }
    }

    /// <summary>Ends a period, unless it is under a second and so too short to say anything.</summary>
    public void EndPeriod(long clockMs)
    {
        if (clockMs - _sinceMs >= 1000)
        {
            Percent = (int)(100 * _busyMs / (clockMs - _sinceMs));
            LongestStepMs = _longestMs;
            _sinceMs = clockMs;
            _busyMs = _longestMs = 0;
        }
    }
}
