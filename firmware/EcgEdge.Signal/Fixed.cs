using System.Runtime.CompilerServices;

namespace EcgEdge.Signal;

/// <summary>The integer arithmetic that stands in for <c>Math</c>, which nanoFramework's mscorlib lacks.</summary>
internal static class Fixed
{
    /// <summary>What <see cref="Log"/> grows by when its argument doubles.</summary>
    public const int Octave = 64;

    /// <summary>For 16 to 255, <see cref="Log"/> less four octaves.</summary>
    private static readonly byte[] Logs = Tabulate();

    public static int Abs(int value) => value < 0 ? -value : value;

    public static int Min(int a, int b) => a < b ? a : b;

    public static int Max(int a, int b) => a > b ? a : b;

    public static int Clamp(int value, int low, int high) => value < low ? low : value > high ? high : value;

    /// <summary>A signed ratio squeezed into ±128: 64 where the part equals the whole. The part is under 2^24.</summary>
    [MethodImpl(Compile.Inline)]
    public static int Share(int part, int whole) => 128 * part / (whole + (part < 0 ? -part : part) + 1);

    /// <summary>Spreads correlations, in 1/1024, apart near 1: 0 for the same shape, 6 octaves for an unrelated one, 7 at most.</summary>
    [MethodImpl(Compile.Inline)]
    public static int Mismatch(int correlation) =>
        correlation >= 1024 ? 0 : correlation <= -1008 ? 7 * Octave : Log(1024 + 16 - correlation) - 4 * Octave;

    /// <summary>Limits a measured value to what a <c>short</c> holds beside <see cref="Measurement.None"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public static int Measured(int value) => value < -short.MaxValue ? -short.MaxValue : value > short.MaxValue ? short.MaxValue : value;

    /// <summary>64 · log2(value) to within 4, and 0 for anything under 1. It turns ratios into differences.</summary>
    public static int Log(int value)
    {
        // The table is read three octaves at a time.
        if (value < 1 << 11)
        {
            return value >= 1 << 8 ? Logs[value >> 3] + 7 * Octave
                : value >= 1 << 4 ? Logs[value] + 4 * Octave
                : value > 0 ? Logs[value << 4] : 0;
        }

        return value < 1 << 17 ? (value < 1 << 14 ? Logs[value >> 6] + 10 * Octave : Logs[value >> 9] + 13 * Octave)
            : value < 1 << 20 ? Logs[value >> 12] + 16 * Octave
            : Log(value >> 12) + 12 * Octave;
    }

    /// <summary>The square root, rounded down, of a value under 2^60.</summary>
    public static int Sqrt(long value)
    {
        if (value < 1)
        {
            return 0;
        }

        // The first guess is from the logarithm, rounded so that it lies a little above the root.
        int shift = value > int.MaxValue ? 32 : 0, log = (Log((int)(value >> shift) + (shift >> 5)) + shift * Octave) / 2 + 4;
        long root = ((long)(Octave + log % Octave) << (log / Octave)) / Octave + 1;

        // Newton's steps fall towards the root from above, and stop falling once they reach it.
        for (long next = (root + value / root) >> 1; next < root; next = (root + value / root) >> 1)
        {
            root = next;
        }

        return (int)root;
    }

    /// <summary>The cube root of a positive value, rounded down, given a first guess within a factor of two.</summary>
    public static int Cbrt(long value, int guess)
    {
        // The first of Newton's steps lands at or above the root, wherever it starts.
        long root = (2L * guess + value / ((long)guess * guess)) / 3;
        for (long next = (2 * root + value / (root * root)) / 3; next < root; next = (2 * root + value / (root * root)) / 3)
        {
            root = next;
        }

        return (int)root;
    }

    private static byte[] Tabulate()
    {
        byte[] logs = new byte[256];
        for (int value = 16; value < 256; value++)
        {
            // Within an octave, log2(1 + f) is close to f + 0.345 · f · (1 − f). Here f is in 1/128.
            int octaves = value < 32 ? 0 : value < 64 ? 1 : value < 128 ? 2 : 3, part = (value << (3 - octaves)) - 128;
            logs[value] = (byte)Min(octaves * Octave + (part * (500 - part) + 372) / 744, byte.MaxValue);
        }

        return logs;
    }
}
