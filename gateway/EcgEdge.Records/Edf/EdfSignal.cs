namespace EcgEdge.Records.Edf;

/// <summary>One signal of an EDF header. Its ranges stay text until it is opened, so a fault in another's does no harm.</summary>
/// <param name="Label">Its name.</param>
/// <param name="Unit">Empty where the file gives none.</param>
/// <param name="Range">The physical minimum and maximum, then the digital minimum and maximum.</param>
/// <param name="Samples">Its samples in each data record.</param>
/// <param name="Offset">Where they start in a data record, in bytes.</param>
internal sealed record EdfSignal(string Label, string Unit, string[] Range, int Samples, int Offset)
{
    public bool IsAnnotations => Label is "EDF Annotations" or "BDF Annotations";
}
