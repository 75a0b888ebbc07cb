using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EcgEdge.Records.Wfdb;

/// <summary>One of WFDB's ways to pack samples: a group of <paramref name="Samples"/> in <paramref name="Bytes"/>.</summary>
/// <param name="Code">The number that a header calls it by.</param>
/// <param name="Bits">The width of a sample, whose most negative value marks a missing one.</param>
/// <param name="Samples">The samples in a group.</param>
/// <param name="Bytes">The bytes in a group.</param>
internal sealed record SampleFormat(int Code, int Bits, int Samples, int Bytes)
{
    /// <summary>Format 8 holds the step from the sample before, and has no missing value.</summary>
    public const int Differences = 8;

    /// <summary>Unpacking may read this many bytes, and write this many samples, past the last.</summary>
    public const int Slack = 32;

    public int Missing => -1 << (Bits - 1);

    public static SampleFormat Of(int code, string headerPath) => code switch
    {
        8 or 80 => new(code, 8, 1, 1),
        16 or 61 or 160 => new(code, 16, 1, 2),
        24 => new(code, 24, 1, 3),
        32 => new(code, 32, 1, 4),
        212 => new(code, 12, 2, 3),
        310 or 311 => new(code, 10, 3, 4),
        508 or 516 or 524 => throw new InputException(
            $"{headerPath}: format {code} is compressed with FLAC, which is not supported. Convert it to format 16 with WFDB's xform."),
        _ => throw new InputException($"{headerPath}: {code} is no WFDB signal format that is supported."),
    };

    /// <summary>The fewest bytes that hold so many samples. A last group may be short.</summary>
    public long BytesFor(long samples) => samples / Samples * Bytes + (samples % Samples) switch
    {
        0 => 0,
        1 => 2,
        _ => Code == 310 ? 4 : 3,
    };

    public long SamplesIn(long bytes)
    {
        long samples = bytes / Bytes * Samples;
        while (BytesFor(samples + 1) <= bytes)
        {
            samples++;
        }

        return samples;
    }

    /// <summary>Unpacks <paramref name="count"/> samples. Both spans must have <see cref="Slack"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unpack(ReadOnlySpan<byte> bytes, Span<int> samples, int count)
    {
        if (Code is 16 or 212 && BitConverter.IsLittleEndian)
        {
            for (int index = 0, at = 0, bits = Bits; index < count; index += 8, at += bits)
            {
                var packed = Vector128.Create(bytes.Slice(at, 16));
                Vector256.WidenLower((bits == 16 ? packed.AsInt16() : Spread212(packed)).ToVector256Unsafe()).CopyTo(samples.Slice(index, 8));
            }

            return;
        }

        for (int index = 0; index < count; index++)
        {
            int value = Raw(bytes[(index / Samples * Bytes)..], index % Samples);
            samples[index] = value << (32 - Bits) >> (32 - Bits);
        }
    }

    /// <summary>Twelve bytes to eight samples. In each three bytes the middle one has the top bits of both neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> Spread212(Vector128<byte> packed)
    {
        Vector128<short> words = Vector128.Shuffle(packed, Vector128.Create((byte)0, 1, 2, 1, 3, 4, 5, 4, 6, 7, 8, 7, 9, 10, 11, 10)).AsInt16();
        Vector128<short> first = words << 4 >> 4;
        var second = Vector128.ConditionalSelect(Vector128.Create((short)0xFF), words, words >> 4);
        return Vector128.ConditionalSelect(Vector128.Create(0xFFFF).AsInt16(), first, second);
    }

    /// <summary>One sample of a group in two's complement, with anything above its own bits.</summary>
    private int Raw(ReadOnlySpan<byte> group, int place)
    {
        int word = BinaryPrimitives.ReadInt32LittleEndian(group);
        return (Code, place) switch
        {
            (61, _) => BinaryPrimitives.ReadInt16BigEndian(group),
            (80, _) => word ^ 0x80,
            (160, _) => word ^ 0x8000,
            (212, 1) => ((word >> 4) & 0xF00) | group[2],
            (310, 0) => word >> 1,
            (310, 1) => word >> 17,
            (310, _) => ((word >> 11) & 0x1F) | ((word >> 27) << 5),
            (311, _) => word >> (10 * place),
            _ => word,
        };
    }
}
