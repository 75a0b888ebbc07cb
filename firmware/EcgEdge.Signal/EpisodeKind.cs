namespace EcgEdge.Signal;

/// <summary>The conditions that the analysis reports.</summary>
public enum EpisodeKind
{
    Asystole,

    /// <summary>Ventricular fibrillation or flutter.</summary>
    VentricularFibrillation,
    VentricularTachycardia,
    Bradycardia,
    Tachycardia,
    AtrialFibrillation,
    LongQt,
    StElevation,
    StDepression,
    Unreadable,
}
