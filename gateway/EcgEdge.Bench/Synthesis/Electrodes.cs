namespace EcgEdge.Bench.Synthesis;

/// <summary>Whether the heart's signal reaches the recorder.</summary>
internal enum Electrodes
{
    On,

    /// <summary>The samples are missing.</summary>
    Off,

    /// <summary>The input is stuck at one value, with not even noise.</summary>
    Stuck,
}
