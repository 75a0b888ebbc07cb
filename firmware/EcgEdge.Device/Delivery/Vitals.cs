using EcgEdge.Signal;

namespace EcgEdge.Device.Delivery;

/// <summary>The latest QTc and ST, for <c>state</c>. Not every beat has them, so each is kept for a while.</summary>
internal sealed class Vitals
{
    private const int KeptMs = 10_000;

    private int _qtcMs = Measurement.None;
    private int _stMicrovolts = Measurement.None;
    private long _qtcAtMs;
    private long _stAtMs;

    public void Note(Beat beat)
    {
        if (beat.QtcSmoothedMs != Measurement.None)
        {
            _qtcMs = beat.QtcSmoothedMs;
            _qtcAtMs = beat.RMs;
        }

        if (beat.StMicrovolts != Measurement.None)
        {
            _stMicrovolts = beat.StMicrovolts;
            _stAtMs = beat.RMs;
        }
    }

    public void Forget() => _qtcMs = _stMicrovolts = Measurement.None;

    public int QtcMs(long timeMs) => timeMs - _qtcAtMs > KeptMs ? Measurement.None : _qtcMs;

    public int StMicrovolts(long timeMs) => timeMs - _stAtMs > KeptMs ? Measurement.None : _stMicrovolts;
}
