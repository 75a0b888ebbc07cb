using EcgEdge.Gateway.Messages;
using EcgEdge.Records;

namespace EcgEdge.Gateway.Export;

/// <summary>Stored blocks as one signal, with missing samples between them and no sample twice where they overlap.</summary>
internal sealed class StoredRecording(WaveBlock first, IEnumerable<WaveBlock> blocks) : Recording("stored", "ECG", first.RateHz, length: null)
{
    /// <summary>The files' range. It is beyond the front end's, so a larger value is no measurement, and is written as missing.</summary>
    private const float LargestMicrovolts = short.MaxValue;

    private readonly IEnumerator<float> _samples = Samples(first.TimeMs, blocks).GetEnumerator();

    public override int Read(Span<float> microvolts)
    {
        int count = 0;
        while (count < microvolts.Length && _samples.MoveNext())
        {
            microvolts[count++] = Math.Abs(_samples.Current) <= LargestMicrovolts ? _samples.Current : float.NaN;
        }

        return count;
    }

    public override void Dispose()
    {
        _samples.Dispose();
        base.Dispose();
    }

    private static IEnumerable<float> Samples(long startMs, IEnumerable<WaveBlock> blocks)
    {
        long next = 0;
        foreach (WaveBlock block in blocks)
        {
            long blockStart = block.IndexFrom(startMs);
            for (; next < blockStart + block.Microvolts.Length; next++)
            {
                yield return next < blockStart ? float.NaN : block.Microvolts[next - blockStart];
            }
        }
    }
}
