namespace EcgEdge.Records.Text;

/// <summary>One column of a text file as evenly spaced samples, with its gaps as missing ones.</summary>
/// <remarks>Loggers drop single rows all the time. A gap too short to hide a wave is bridged, so that it costs no beat.</remarks>
internal sealed class TextRecording(string name, string lead, long length, RowReader rows, TextTiming timing, TextScale scale, IReadOnlyList<string> notes)
    : Recording(name, lead, timing.RateHz, length)
{
    public const int LongestBridgedMs = 12;

    /// <summary>Far beyond any front end's range, and far within a float's, so that sums of samples stay finite.</summary>
    private const double LargestMicrovolts = 1e12;

    private readonly int _longestBridged = (int)(LongestBridgedMs * timing.RateHz / 1000);
    private readonly IReadOnlyList<(long Row, double Samples)> _gaps = timing.Gaps ?? [];
    private readonly Queue<float> _ahead = new();
    private float _last = float.NaN;
    private long _left = length;
    private long _unread = length;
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
            microvolts[index] = _last = NextBridged();
        }

        _left -= count;
        return count;
    }

    public override void Dispose()
    {
        rows.Dispose();
        base.Dispose();
    }

    private float NextBridged()
    {
        if (_ahead.TryDequeue(out float value) || !float.IsNaN(value = Next()) || float.IsNaN(_last))
        {
            return value;
        }

        int missing = 1;
        while (_unread > 0 && float.IsNaN(value = Next()) && missing <= _longestBridged)
        {
            missing++;
        }

        bool bridged = missing <= _longestBridged && !float.IsNaN(value);
        for (int step = 1; step <= missing; step++)
        {
            _ahead.Enqueue(bridged ? float.Lerp(_last, value, step / (missing + 1f)) : float.NaN);
        }

        // At the end of the file this is one more than is left, and is never taken.
        _ahead.Enqueue(value);
        return _ahead.Dequeue();
    }

    private float Next()
    {
        _unread--;
        if (_nextGap < _gaps.Count && _gaps[_nextGap].Row == _row)
        {
            _missingLeft = (long)_gaps[_nextGap++].Samples;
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
