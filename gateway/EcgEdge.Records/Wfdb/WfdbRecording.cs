namespace EcgEdge.Records.Wfdb;

/// <summary>One signal of a WFDB record: its pieces end to end, each file open only while it is read.</summary>
internal sealed class WfdbRecording(string name, string lead, double rateHz, string scale, List<WfdbRecording.Piece> pieces)
    : Recording(name, lead, rateHz, pieces.Sum(piece => piece.Length))
{
    private SignalReader? _reader;
    private int _next;
    private long _left;

    public override string Scale => scale;

    public override int Read(Span<float> microvolts)
    {
        while (_left == 0)
        {
            _reader?.Dispose();
            if (_next == pieces.Count)
            {
                return 0;
            }

            _reader = pieces[_next].Open?.Invoke();
            _left = pieces[_next++].Length;
        }

        microvolts = microvolts[..(int)Math.Min(microvolts.Length, _left)];
        if (_reader is null)
        {
            microvolts.Fill(float.NaN);
        }

        int count = _reader?.Read(microvolts) ?? microvolts.Length;
        _left -= count;
        return count;
    }

    public override void Dispose()
    {
        _reader?.Dispose();
        base.Dispose();
    }

    /// <summary>A stretch of the signal, with no reader where the record has a gap.</summary>
    internal sealed record Piece(long Length, Func<SignalReader>? Open);
}
