namespace EcgEdge.Records.Edf;

/// <summary>A note in an EDF+ file, at a time from the first sample.</summary>
internal readonly record struct EdfAnnotation(long OnsetMs, string Text, long? DurationMs = null);
