using static EcgEdge.Bench.Delineation.WaveletDelineator;

namespace EcgEdge.Bench.Delineation;

/// <summary>Finds P and T waves as pairs of lobes at coarse scales, in a signal whose QRS complexes are straight lines.</summary>
internal sealed class SlowWaveFinder
{
    private const int TScaleMs = 100;
    private const int PScaleMs = 64;
    private const int LeastMicrovolts = 12;
    private const int ShortestStMs = 30;
    private const int LongestQtMs = 700;
    private const int LongestPrMs = 280;

    private readonly float[] _coarse;
    private readonly float[] _medium;

    public SlowWaveFinder(float[] signal, IEnumerable<Wave> complexes)
    {
        float[] without = [.. signal];
        foreach (Wave qrs in complexes)
        {
            for (int index = qrs.Onset + 1; index < qrs.End; index++)
            {
                without[index] = float.Lerp(signal[qrs.Onset], signal[qrs.End], (float)(index - qrs.Onset) / (qrs.End - qrs.Onset));
            }
        }

        _coarse = Bior15.Transform(without, Samples(TScaleMs));
        _medium = Bior15.Transform(without, Samples(PScaleMs));
    }

    /// <summary>Keeps each P that at least half of the beats around it have at the same distance from their QRS. AF's waves wander.</summary>
    public static Wave?[] Recurring(Wave?[] ps, IReadOnlyList<Wave> complexes)
    {
        const int BeatsEachSide = 4;
        const int ToleranceMs = 20;
        int? Lead(int index) => complexes[index].Peak - ps[index]?.Peak;
        bool Recurs(int index)
        {
            int[] others = [.. Enumerable.Range(index - BeatsEachSide, 2 * BeatsEachSide + 1).Where(other => other != index && other >= 0 && other < ps.Length)];
            return 2 * others.Count(other => Lead(other) - Lead(index) is int shift && Math.Abs(shift) <= Samples(ToleranceMs)) >= others.Length;
        }

        return [.. ps.Select((p, index) => Recurs(index) ? p : null)];
    }

    /// <summary>The T wave ends within two thirds of the way to the next beat, which leaves room for its P.</summary>
    public Wave? T(Wave qrs, int? nextOnset) =>
        Strongest(_coarse, qrs.End + Samples(ShortestStMs), qrs.Onset + Math.Min(Samples(LongestQtMs), (nextOnset - qrs.Onset) * 7 / 10 ?? int.MaxValue), 0.35);

    public Wave? P(Wave qrs, int lastEnd) => Strongest(_medium, Math.Max(lastEnd, qrs.Onset - Samples(LongestPrMs)), qrs.Onset - 2, 0.4);

    /// <summary>The wave whose two lobes are the largest. It begins and ends where they fall to a share of their size.</summary>
    private static Wave? Strongest(float[] transform, int from, int to, double edgeShare)
    {
        List<Lobe> lobes = Lobe.In(transform, from, to);
        if (lobes.Count < 2)
        {
            return null;
        }

        (Lobe rise, Lobe fall) = lobes.Zip(lobes.Skip(1)).MaxBy(pair => pair.First.Size * pair.Second.Size);
        return Math.Sqrt(rise.Size * fall.Size) < LeastMicrovolts
            ? null
            : new Wave(rise.Edge(transform, -1, edgeShare), fall.Start, fall.Edge(transform, 1, edgeShare));
    }
}
