namespace EcgEdge.Signal;

/// <summary>The places in the signal path that an <see cref="ISignalProbe"/> sees.</summary>
public enum SignalStage
{
    /// <summary>The input, in microvolts.</summary>
    Raw,

    /// <summary>Without mains, in microvolts. Waves are measured on this.</summary>
    Clean,
    LowPassed,
    BandPassed,
    Derivative,
    Squared,
    Integrated,

    /// <summary>The first threshold on <see cref="BandPassed"/>, of either sign.</summary>
    BandPassedThreshold,

    /// <summary>The first threshold on <see cref="Integrated"/>.</summary>
    IntegratedThreshold,
}
