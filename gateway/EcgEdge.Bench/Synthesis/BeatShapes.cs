using EcgEdge.Signal;

namespace EcgEdge.Bench.Synthesis;

/// <summary>Draws one beat from P, Q, R, S, ST and T pieces with the sizes of an adult's lead II.</summary>
internal static class BeatShapes
{
    /// <summary>No part of a beat is further than this before its QRS peak.</summary>
    public const double LongestLeadMs = 300;

    // Times are from the QRS peak. Each complex runs from its onset to its J point.
    private static readonly Knot[] NormalQrs = [new(-42, 0), new(-26, -110), new(0, 1200), new(26, -280), new(48, 0)];
    private static readonly Knot[] InfarctQrs = [new(-30, 0), new(0, -650), new(36, 280), new(66, 180)];
    private static readonly Knot[] VentricularQrs = [new(-62, 0), new(0, -1500), new(58, 260), new(88, 180)];

    /// <param name="scene">The shape, QT and ST to draw.</param>
    /// <param name="kind">Normal, supraventricular or ventricular.</param>
    /// <param name="peakMs">The time of the QRS peak.</param>
    /// <param name="vary">Gives a factor near 1 each time that it is called.</param>
    public static SyntheticBeat Draw(Scene scene, BeatClass kind, double peakMs, Func<double> vary)
    {
        bool ventricular = kind == BeatClass.Ventricular;
        bool infarct = scene.Template == Template.Infarct;
        Knot[] qrs = ventricular ? VentricularQrs : infarct ? InfarctQrs : NormalQrs;
        double rootRr = Math.Sqrt(scene.MeanRrMs / 1000);
        double onsetMs = peakMs + qrs[0].Ms;
        double jMs = peakMs + qrs[^1].Ms;
        var knots = new List<Knot>();

        SyntheticWave? p = null;
        if (!ventricular && scene.Rhythm == Rhythm.Sinus)
        {
            // PR shortens as the rate rises. An ectopic focus is nearer the node, and turns the wave over.
            bool ectopic = kind == BeatClass.Supraventricular;
            double prMs = Math.Clamp(170 * rootRr, 110, 190) * (ectopic ? 0.8 : 1) * vary();
            p = new SyntheticWave(onsetMs - prMs, onsetMs - 0.67 * prMs, onsetMs - 0.34 * prMs);
            knots.AddRange(new(p.Value.OnsetMs, 0), new(p.Value.PeakMs, (ectopic ? -90 : 150) * vary()), new(p.Value.EndMs, 0));
        }

        double height = vary();
        double stShift = ventricular ? 0 : scene.StMicrovolts;
        double stLevel = qrs[^1].Microvolts + stShift;
        knots.AddRange(qrs[..^1].Select(knot => new Knot(peakMs + knot.Ms, knot.Microvolts * height)));

        double tEndMs = Math.Max(onsetMs + (scene.QtcMs + (ventricular ? 70 : 0)) * rootRr, jMs + 80);
        double tWidthMs = (tEndMs - jMs) * (ventricular ? 0.95 : 0.66);
        var t = new SyntheticWave(tEndMs - tWidthMs, tEndMs - 0.42 * tWidthMs, tEndMs);
        double tHeight = (ventricular ? 600 : infarct ? -320 : 340) * vary() + stShift / 2;
        knots.AddRange(new(jMs, stLevel), new(t.OnsetMs, stLevel), new(t.PeakMs, tHeight), new(t.EndMs, 0));
        return new SyntheticBeat(kind, p, new SyntheticWave(onsetMs, peakMs, jMs), t, [.. knots]);
    }
}
