namespace EcgEdge.Records.Wfdb;

/// <summary>One label of a WFDB annotation file. <paramref name="Sample"/> counts from the start of the record.</summary>
internal readonly record struct Annotation(long Sample, AnnotationCode Code, string? Text = null, int Subtype = 0, int Channel = 0, int Number = 0);
