namespace EcgEdge.Device.Time;

/// <summary>Ties the device's time line to UTC. Sample times never change; only this offset does.</summary>
internal sealed class UtcAnchor
{
    /// <summary>A larger disagreement is not drift or a slow network: one of the clocks was set.</summary>
    private const int StepMs = 2000;

    /// <summary>Each reading corrects a quarter of the error, which smooths the network's delays and still follows a crystal.</summary>
    private const int Smoothing = 4;

    private bool _known;
    private long _offsetMs;
    private long _lastErrorMs;

    /// <summary>Takes a reading of UTC that was made at <paramref name="timeMs"/> on the time line.</summary>
    public void Observe(long utcMs, long timeMs)
    {
        long errorMs = utcMs - timeMs - _offsetMs;
        if (_known && errorMs is > -StepMs and < StepMs)
        {
            _offsetMs += errorMs / Smoothing;
            _lastErrorMs = 0;
        }
        else if (!_known || (_lastErrorMs != 0 && errorMs - _lastErrorMs is > -StepMs and < StepMs))
        {
            _known = true;
            _offsetMs += errorMs;
            _lastErrorMs = 0;
        }
        else
        {
            // One reading may be an ack that was held up. A step is believed when the next agrees.
            _lastErrorMs = errorMs;
        }
    }

    /// <summary>The <c>utc_ms</c> field for a time on the time line, or nothing while UTC is unknown.</summary>
    public string Field(long timeMs) => _known ? ",\"utc_ms\":" + (timeMs + _offsetMs).ToString() : "";
}
