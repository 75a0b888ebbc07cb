namespace EcgEdge.Bench.Synthesis;

/// <summary>The shape of a conducted beat.</summary>
internal enum Template
{
    Normal,

    /// <summary>A wide Q, a small R, a raised ST segment and a negative T.</summary>
    Infarct,
}
