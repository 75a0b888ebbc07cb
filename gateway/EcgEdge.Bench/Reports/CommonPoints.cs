namespace EcgEdge.Bench.Reports;

/// <summary>The QRS onset, the J point and the T end of all leads together, in milliseconds from R.</summary>
internal sealed record CommonPoints(int OnsetMs, int JMs, int TEndMs)
{
    /// <summary>The QRS lasts while the leads together move at more than this share of their top speed.</summary>
    private const double QuietShare = 0.08;

    /// <summary>A shorter lull is the turning point of a wave inside the QRS.</summary>
    private const int QuietMs = 10;
    private const int FarthestMs = 160;

    /// <param name="beats">The median beats.</param>
    /// <param name="tEndMs">The T end, which the analysis has measured already.</param>
    public static CommonPoints Of(IReadOnlyList<MedianBeat> beats, int tEndMs)
    {
        double Speed(int ms) => beats.Sum(beat => Math.Abs(beat.At(ms + 4) - beat.At(ms - 4)));

        int fastestMs = Enumerable.Range(-30, 61).Select(step => step * MedianBeat.StepMs).MaxBy(Speed);
        double quiet = QuietShare * Speed(fastestMs);
        int Edge(int direction) => Enumerable.Range(0, FarthestMs / MedianBeat.StepMs)
            .Select(step => fastestMs + direction * step * MedianBeat.StepMs)
            .FirstOrDefault(ms => Enumerable.Range(0, QuietMs).All(further => Speed(ms + direction * further) <= quiet), fastestMs + direction * FarthestMs);

        return new CommonPoints(Edge(-1), Edge(1), tEndMs);
    }
}
