using EcgEdge.Signal;

namespace EcgEdge.Bench.Synthesis;

/// <summary>Decides when each beat of a scenario falls and what it is. One seed always gives the same beats.</summary>
internal static class SyntheticHeart
{
    private const double FirstBeatMs = 400;

    // A premature beat comes after this share of the usual interval.
    private const double VentricularCoupling = 0.62;
    private const double AtrialCoupling = 0.68;

    public static IEnumerable<SyntheticBeat> Beats(Scenario scenario, int seed, bool repeat = false)
    {
        var random = new Random(seed);
        double dueMs = FirstBeatMs;
        BeatClass due = BeatClass.Normal;
        foreach ((Scene scene, _, double endMs) in scenario.Timeline(repeat && scenario.Scenes.Any(HasBeats)))
        {
            if (!HasBeats(scene))
            {
                (dueMs, due) = (Math.Max(dueMs, endMs + FirstBeatMs), BeatClass.Normal);
            }

            double Vary() => 1 + scene.VariationPercent / 100 * (2 * random.NextDouble() - 1);
            while (dueMs < endMs)
            {
                BeatClass kind = scene.Rhythm == Rhythm.Vt ? BeatClass.Ventricular : due;
                yield return BeatShapes.Draw(scene, kind, dueMs, Vary);
                (double intervals, due) = Next(scene, kind, random);
                dueMs += scene.MeanRrMs * intervals * Vary();
            }
        }
    }

    private static bool HasBeats(Scene scene) => scene.Rhythm is not (Rhythm.Asystole or Rhythm.Vf);

    /// <summary>The next beat, and the time to it in mean intervals.</summary>
    private static (double Intervals, BeatClass Kind) Next(Scene scene, BeatClass last, Random random)
    {
        // Only a normal beat is followed by an odd one, so the chance after it is p / (100 - p).
        bool Happens(double percent) => random.NextDouble() * (100 - percent) < percent;

        return (scene.Rhythm, last) switch
        {
            (Rhythm.Vt, _) => (1, BeatClass.Normal),
            (_, BeatClass.Normal) when Happens(scene.PvcPercent) => (VentricularCoupling, BeatClass.Ventricular),

            // Intervals with no memory and a long upper tail: a mean of 1, and a standard deviation of 0.24.
            (Rhythm.Af, _) => (5.0 / 3 - Math.Sqrt(random.NextDouble()), BeatClass.Normal),

            // The sinus node keeps time through a ventricular beat, and starts afresh from an atrial one.
            (_, BeatClass.Ventricular) => (2 - VentricularCoupling, BeatClass.Normal),
            (_, BeatClass.Supraventricular) => (1.08, BeatClass.Normal),
            _ when Happens(scene.PacPercent) => (AtrialCoupling, BeatClass.Supraventricular),
            _ when Happens(scene.PausePercent) => (2, BeatClass.Normal),
            _ => (1, BeatClass.Normal),
        };
    }
}
