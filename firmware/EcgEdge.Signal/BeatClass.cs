namespace EcgEdge.Signal;

/// <summary>The beat classes of ANSI/AAMI EC57: N, S, V, F and Q, in that order.</summary>
public enum BeatClass
{
    Normal,
    Supraventricular,
    Ventricular,
    Fusion,
    Unknown,
}
