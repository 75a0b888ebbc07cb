using System.Buffers.Binary;
using System.Runtime.CompilerServices;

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

    public int Count { get; private set; }

    /// <summary>A 33rd sample came. Nothing can be read until a reset.</summary>
    public bool Overflowed { get; private set; }

    public void Reset() => (Count, Overflowed) = (0, false);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<int> words)
    {
        Overflowed |= Count + words.Length > Depth;
        if (Overflowed)
        {
            return;
        }

        words.CopyTo(_words.AsSpan(Count));
        Count += words.Length;
    }

    /// <summary>Clocks out a word for each three bytes after the first, during which the command comes in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<byte> reply)
    {
        int wanted = (reply.Length - 1) / 3;
        int taken = Overflowed ? 0 : Math.Min(Count, wanted);
        for (int i = wanted - 1; i >= taken; i--)
        {
            Put(reply, i, Overflowed ? OverflowTag : EmptyTag);
        }

        ReadOnlySpan<int> words = _words.AsSpan(0, taken);
        for (int i = words.Length - 1; i >= 0; i--)
        {
            Put(reply, i, words[i]);
        }

        Count -= taken;
        if (Count > 0)
        {
            _words.AsSpan(taken, Count).CopyTo(_words);
        }
        else if (taken > 0)
        {
            reply[3 * taken] |= LastTag;
        }
    }

    /// <summary>One store of four bytes. The first belongs to the word before, which is therefore put later.</summary>
    private static void Put(Span<byte> reply, int index, int word) => BinaryPrimitives.WriteInt32BigEndian(reply.Slice(3 * index, 4), word & 0xFFFFFF);
}
