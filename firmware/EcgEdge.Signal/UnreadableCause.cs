namespace EcgEdge.Signal;

/// <summary>Why a stretch of signal cannot be read.</summary>
public enum UnreadableCause
{
    None,
    Movement,
    Muscle,
    Mains,
    Saturation,

    /// <summary>Next to no signal: a loose electrode, or an input that is stuck.</summary>
    Flat,

    /// <summary>The samples have no value.</summary>
    Missing,
}
