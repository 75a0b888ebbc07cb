namespace EcgEdge.Records.Wfdb;

/// <summary>
/// An annotation file is 16-bit words: a type in the top six bits, and the samples since the last label in the other ten.
/// These types are no labels. A skip comes before the label that it belongs to, and the others after it.
/// </summary>
internal static class AnnotationWord
{
    public const int TypeShift = 10;
    public const int ValueMask = 0x3FF;

    /// <summary>A signed 32-bit interval follows, high word first.</summary>
    public const int Skip = 59;

    /// <summary>Holds for this label and those after it.</summary>
    public const int Number = 60;
    public const int Subtype = 61;

    /// <summary>Holds for this label and those after it.</summary>
    public const int Channel = 62;

    /// <summary>So many bytes of text follow, padded to a whole word.</summary>
    public const int Text = 63;

    /// <summary>Starts the note at time 0 that gives the rate which the file's times count in.</summary>
    public const string RateNote = "## time resolution: ";
}
