namespace EcgEdge.Bench.Results;

/// <summary>What analyses a recording.</summary>
internal enum AnalysisMethod
{
    Firmware,

    /// <summary>The off-line wavelet delineator: beats and waves of one lead, and nothing else.</summary>
    Wavelet,
}
