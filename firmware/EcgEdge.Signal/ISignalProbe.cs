namespace EcgEdge.Signal;

/// <summary>Watches the signal path from the inside, for plots and tests. It changes no result.</summary>
public interface ISignalProbe
{
    /// <summary>Gives one value of one stage. Each stage keeps its own steady rate, 250 a second or fewer.</summary>
    /// <param name="stage">Where the value was taken.</param>
    /// <param name="timeMs">From the first sample, with the stage's delay taken out, so the first few are negative.</param>
    /// <param name="value">In the stage's own scale.</param>
    void OnValue(SignalStage stage, long timeMs, int value);
}
