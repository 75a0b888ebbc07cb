namespace EcgEdge.Signal;

/// <summary>The shape of a T wave, after Laguna.</summary>
public enum TShape
{
    /// <summary>No T wave was found.</summary>
    None,
    Upright,
    Inverted,

    /// <summary>A rise with no fall to speak of, as from a depressed ST segment back to the baseline.</summary>
    OnlyUpward,

    /// <summary>A fall with no rise to speak of.</summary>
    OnlyDownward,
}
