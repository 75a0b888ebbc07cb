using EcgEdge.Signal;

namespace EcgEdge.Bench.Synthesis;

/// <summary>A point that a synthetic beat passes through, level as it does so. Its time is from the start of the recording.</summary>
internal readonly record struct Knot(double Ms, double Microvolts);

/// <summary>Where a wave truly begins, peaks and ends.</summary>
internal readonly record struct SyntheticWave(double OnsetMs, double PeakMs, double EndMs);

/// <summary>One beat of a synthetic ECG: the truth about it, and the curve that draws it.</summary>
/// <param name="Class">What it is.</param>
/// <param name="P">Null for a beat with no P wave.</param>
/// <param name="Qrs">Its peak is the largest deflection, upward or downward.</param>
/// <param name="T">Its onset is the end of the ST segment.</param>
/// <param name="Knots">In order of time. The first and the last are on the baseline.</param>
internal sealed record SyntheticBeat(BeatClass Class, SyntheticWave? P, SyntheticWave Qrs, SyntheticWave T, Knot[] Knots)
{
    /// <summary>The height at a time: half a cosine from each knot to the next.</summary>
    public double MicrovoltsAt(double ms)
    {
        for (int index = 1; index < Knots.Length && ms > Knots[0].Ms; index++)
        {
            (Knot from, Knot to) = (Knots[index - 1], Knots[index]);
            if (ms < to.Ms)
            {
                return double.Lerp(from.Microvolts, to.Microvolts, (1 - double.CosPi((ms - from.Ms) / (to.Ms - from.Ms))) / 2);
            }
        }

        return 0;
    }
}
