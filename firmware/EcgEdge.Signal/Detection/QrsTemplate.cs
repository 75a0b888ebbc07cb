using System.Runtime.CompilerServices;

namespace EcgEdge.Signal.Detection;

/// <summary>A QRS shape that has been seen, and how its beats tend to behave.</summary>
internal sealed class QrsTemplate
{
    /// <summary>The correlation of two segments that are the same.</summary>
    public const int Alike = 1024;

    /// <summary>A correlation of 0.97, which leaves no doubt.</summary>
    public const int Same = 993;

    /// <summary>A correlation of 0.95, at which a beat is plainly of a shape.</summary>
    public const int Familiar = 973;

    /// <summary>The norm that segments are scaled to. Its product with an segment's norm, under 2^19, fits an int.</summary>
    private const int UnitNorm = 2048;

    /// <summary>Whether the main peak points up. It is fixed, so that R does not hop between two waves of one size.</summary>
    public bool Upward;

    /// <summary>How many beats it has had, up to a limit.</summary>
    public int Count;

    /// <summary>How many of them were confident, up to the same limit.</summary>
    public int ConfidentCount;

    /// <summary>A count of its beats that fades with each beat of any shape.</summary>
    public int Weight;

    /// <summary>Running means over its beats. See <see cref="Peak"/> for the first two.</summary>
    public int Size;
    public int Sharpness;
    public int WidthMs;

    /// <summary>Its beats' QRS onset and end and T end, in milliseconds from R, or 0 before the first is measured.</summary>
    public int OnsetMs;
    public int EndMs;
    public int TEndMs;

    /// <summary>The log of the interval before its beats, and after them, against the mean interval.</summary>
    public int Earliness;
    public int Pause;

    /// <summary>The log odds of a P wave before its beats.</summary>
    public int POdds;

    /// <summary>How much its beats differ from the normal beat in detail.</summary>
    public int DetailMismatch;

    /// <summary>When its T waves are steepest, in milliseconds from R, or 0 before the first.</summary>
    public int TSlopeMs;

    private readonly short[] _points = new short[QrsSegment.Length];
    private int _norm;
    private int _skipped;

    /// <summary>Moves a running mean towards a beat's value: fast for a young shape, an eighth of the way later.</summary>
    [MethodImpl(Compile.Inline)]
    public int Mean(int mean, int value) => mean + (value - mean) / (Count < 8 ? Count : 8);

    /// <summary>Beats of one shape have the same boundaries, so half of each beat's departure from their mean is taken for noise.</summary>
    [MethodImpl(Compile.Inline)]
    public static int Steady(ref int meanMs, int ms)
    {
        int steady = meanMs == 0 ? ms : (ms + meanMs) / 2;
        meanMs = meanMs == 0 ? ms : (ms + 3 * meanMs + (ms < 0 ? -2 : 2)) / 4;
        return steady;
    }

    /// <summary>From −<see cref="Alike"/> to <see cref="Alike"/>.</summary>
    public int Correlate(QrsSegment segment)
    {
        // A loop over the 20 points would take half as long again.
        short[] a = _points;
        int[] b = segment.Points;
        int sum = a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4] + a[5] * b[5] + a[6] * b[6]
            + a[7] * b[7] + a[8] * b[8] + a[9] * b[9] + a[10] * b[10] + a[11] * b[11] + a[12] * b[12] + a[13] * b[13]
            + a[14] * b[14] + a[15] * b[15] + a[16] * b[16] + a[17] * b[17] + a[18] * b[18] + a[19] * b[19];
        return (int)((long)sum * Alike / ((long)_norm * segment.Norm));
    }

    public void Learn(QrsSegment segment, Peak peak)
    {
        const int MostCounted = 1000;
        Count += Count < MostCounted ? 1 : 0;
        ConfidentCount += peak.IsConfident && ConfidentCount < MostCounted ? 1 : 0;
        Size = Mean(Size, peak.Size);
        Sharpness = Mean(Sharpness, peak.Sharpness);

        // A well-known shape changes slowly, so every third beat will do.
        if (Count > 16 && (_skipped = (_skipped + 1) % 3) != 0)
        {
            return;
        }

        short[] own = _points;
        int[] other = segment.Points;
        int norm = segment.Norm, divisor = Count < 5 ? Count : 5, energy = 1;
        for (int i = 0; i < QrsSegment.Length; i++)
        {
            int point = own[i];
            point += (other[i] * UnitNorm / norm - point) / divisor;
            own[i] = (short)point;
            energy += point * point;
        }

        _norm = Fixed.Sqrt(energy);
    }
}
