namespace EcgEdge.Bench.Synthesis;

/// <summary>What the synthetic heart does. The names, in lower case, are the words of a scenario.</summary>
internal enum Rhythm
{
    Sinus,
    Af,
    Vt,
    Vf,
    Asystole,
}
