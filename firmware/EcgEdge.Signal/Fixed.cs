namespace EcgEdge.Signal;

/// <summary>The integer arithmetic that stands in for <c>Math</c>, which nanoFramework's mscorlib lacks.</summary>
internal static class Fixed
{
    /// <summary>What <see cref="Log"/> grows by when its argument doubles.</summary>
    public const int Octave = 64;

    public static int Abs(int value) => value < 0 ? -value : value;

    public static int Min(int a, int b) => a < b ? a : b;

    public static int Max(int a, int b) => a > b ? a : b;

    public static int Clamp(int value, int low, int high) => value < low ? low : value > high ? high : value;

    /// <summary>A signed ratio squeezed into ±128: 64 where the part equals the whole. The part is under 2^24.</summary>
    public static int Share(int part, int whole) => 128 * part / (whole + (part < 0 ? -part : part) + 1);

    /// <summary>Limits a measured value to what a <c>short</c> holds beside <see cref="Measurement.None"/>.</summary>
    public static int Measured(int value) => value < -short.MaxValue ? -short.MaxValue : value > short.MaxValue ? short.MaxValue : value;

    /// <summary>64 · log2(value) to within 1.5, and 0 for anything under 1. It turns ratios into differences.</summary>
    public static int Log(int value)
    {
        if (value < 2)
        {
            return 0;
        }

        // Bring the value to 128..255, counting octaves.
        int log = 7 * Octave;
        if (value >= 1 << 16)
        {
            bool huge = value >= 1 << 24;
            value >>= huge ? 17 : 9;
            log += huge ? 17 * Octave : 9 * Octave;
        }
        else if (value < 128)
        {
            value <<= 7;
            log = 0;
        }

        if (value >= 1 << 11)
        {
            value >>= 4;
            log += 4 * Octave;
        }

        if (value >= 1 << 9)
        {
            value >>= 2;
            log += 2 * Octave;
        }

        while (value >= 1 << 8)
        {
            value >>= 1;
            log += Octave;
        }

        // log2(1 + f) is close to f + 0.345 · f · (1 − f).
        value -= 128;
        return log + ((value * (500 - value) + 372) / 744);
    }

    /// <summary>The square root, rounded down, of a value under 2^62.</summary>
    public static int Sqrt(long value)
    {
        if (value < 1)
        {
            return 0;
        }

        long root = 4;
        for (long rest = value >> 4; rest > 0; rest >>= 4)
        {
            root <<= 2;
        }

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
}
