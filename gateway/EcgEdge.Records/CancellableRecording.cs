namespace EcgEdge.Records;

/// <summary>A recording that stops with an exception once the work that reads it is cancelled. The source stays the caller's.</summary>
internal sealed class CancellableRecording(Recording source, CancellationToken cancellation)
    : Recording(source.Name, source.Lead, source.RateHz, source.Length)
{
    public override int Read(Span<float> microvolts)
    {
        cancellation.ThrowIfCancellationRequested();
        return source.Read(microvolts);
    }
}
