namespace EcgEdge.Records.Wfdb;

/// <summary>One segment line of a WFDB header: the name of a record, or "~" for a gap, and its length.</summary>
internal sealed record SegmentSpec(string Name, long Frames)
{
    public bool IsGap => Name == "~";
}
