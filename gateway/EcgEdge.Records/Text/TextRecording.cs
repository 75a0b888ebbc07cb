namespace EcgEdge.Records.Text;

/// <summary>One column of a text file as evenly spaced samples, with its gaps as missing ones.</summary>
internal sealed class TextRecording(string name, string lead, long length, RowReader rows, TextTiming timing, TextScale scale, IReadOnlyList<string> notes)
    : Recording(name, lead, timing.RateHz, length)
{
    /// <summary>Far beyond any front end's range, and far within a float's, so that sums of samples stay finite.</summary>
    private const double LargestMicrovolts = 1e12;

    private long _left = length;
    private long _row;
    private int _nextGap;
    private long _missingLeft;

    public override string Scale => scale.Description;

    public override IReadOnlyList<string> Notes => notes;

    public override int Read(Span<float> microvolts)
    {
        int count = (int)Math.Min(microvolts.Length, _left);
        for (int index = 0; index < count; index++)
        {
            microvolts[index] = Next();
        }

        _left -= count;
        return count;
    }

    public override void Dispose()
    {
        rows.Dispose();
        base.Dispose();
    }

    private float Next()
    {
        if (_nextGap < timing.Gaps.Count && timing.Gaps[_nextGap].Row == _row)
        {
            _missingLeft = (long)timing.Gaps[_nextGap++].Samples;
        }

        if (_missingLeft > 0)
        {
            _missingLeft--;
            return float.NaN;
        }

        _row++;
        return rows.MoveNext()
            ? (float)Math.Clamp((rows.Value - scale.Zero) * scale.Microvolts, -LargestMicrovolts, LargestMicrovolts)
            : throw new InputException($"{Name}: became shorter while it was being read.");
    }
}
