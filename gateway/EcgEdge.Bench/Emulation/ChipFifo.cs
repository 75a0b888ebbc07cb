namespace EcgEdge.Bench.Emulation;

/// <summary>The MAX30003's FIFO of 32 words, each a sample in bits 23:6 and its tag in bits 5:3.</summary>
internal sealed class ChipFifo
{
    public const int RecoveringTag = 1 << 3;

    private const int Depth = 32;
    private const int LastTag = 2 << 3;
    private const int EmptyTag = 6 << 3;
    private const int OverflowTag = 7 << 3;

    private readonly int[] _words = new int[Depth];
    private int _oldest;

    public int Count { get; private set; }

    /// <summary>A 33rd sample came. Nothing can be read until a reset.</summary>
    public bool Overflowed { get; private set; }

    public void Reset() => (Count, Overflowed) = (0, false);

    public void Add(ReadOnlySpan<int> words)
    {
        Overflowed |= Count + words.Length > Depth;
        if (Overflowed)
        {
            return;
        }

        int[] ring = _words;
        int at = _oldest + Count;
        foreach (int word in words)
        {
            ring[at++ & (Depth - 1)] = word;
        }

        Count += words.Length;
    }

    /// <summary>Clocks out a word for each three bytes.</summary>
    public void Read(Span<byte> bytes)
    {
        int[] ring = _words;
        int left = Overflowed ? 0 : Count;
        int taken = Math.Min(left, bytes.Length / 3);
        int filler = Overflowed ? OverflowTag : EmptyTag;
        for (int i = 0, at = 0; at + 2 < bytes.Length; i++, at += 3)
        {
            int word = i < left ? ring[(_oldest + i) & (Depth - 1)] | (i == left - 1 ? LastTag : 0) : filler;
            bytes[at] = (byte)(word >> 16);
            bytes[at + 1] = (byte)(word >> 8);
            bytes[at + 2] = (byte)word;
        }

        _oldest = (_oldest + taken) & (Depth - 1);
        Count -= taken;
    }
}
