namespace EcgEdge.Records;

/// <summary>A recording whose samples are already in memory.</summary>
internal sealed class MemoryRecording(float[] samples, double rateHz, string name = "memory", string lead = "ECG")
    : Recording(name, lead, rateHz, samples.Length)
{
    private int _position;

    public override int Read(Span<float> microvolts)
    {
        int count = Math.Min(microvolts.Length, samples.Length - _position);
        samples.AsSpan(_position, count).CopyTo(microvolts);
        _position += count;
        return count;
    }
}
