namespace EcgEdge.Records.Wfdb;

/// <summary>The WFDB annotation types that are told apart here, by their numbers in a file.</summary>
internal enum AnnotationCode
{
    None = 0,
    Normal = 1,
    LeftBundleBranchBlock = 2,
    RightBundleBranchBlock = 3,
    AberratedAtrialPremature = 4,
    VentricularPremature = 5,
    Fusion = 6,
    JunctionalPremature = 7,
    AtrialPremature = 8,
    SupraventricularPremature = 9,
    VentricularEscape = 10,
    JunctionalEscape = 11,
    Paced = 12,
    Unclassifiable = 13,

    /// <summary>A change of signal quality. The subtype has bits 4 and 5 set where the signals are unreadable.</summary>
    Noise = 14,
    StChange = 18,
    Note = 22,
    PWave = 24,
    BundleBranchBlock = 25,
    TWave = 27,

    /// <summary>A change of rhythm, named in the text, such as "(AFIB".</summary>
    Rhythm = 28,
    UWave = 29,
    Learning = 30,
    FibrillationStart = 32,
    FibrillationEnd = 33,
    AtrialEscape = 34,
    SupraventricularEscape = 35,
    PacedFusion = 38,
    WaveOnset = 39,
    WaveEnd = 40,
    ROnT = 41,
}
