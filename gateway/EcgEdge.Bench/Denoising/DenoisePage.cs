using EcgEdge.Bench.Pages;
using EcgEdge.Bench.Resampling;
using EcgEdge.Records;

namespace EcgEdge.Bench.Denoising;

/// <summary>A page with the first seconds of a recording before and after cleaning, and their Hilbert spectrum.</summary>
internal static class DenoisePage
{
    private const int Seconds = 10;
    private const int MostPoints = 12_000;

    public static void Write(string path, Recording before, Recording after)
    {
        double[] raw = Start(before);
        double[] clean = Start(after);
        double step = 1 / before.RateHz;
        using var page = new HtmlPage(path, before.Name, $"Denoising: {before.Name}, lead {before.Lead}");
        page.Section("Signal");
        page.Add(new Figure("Before and after", "s", "mV", Series.Sampled("before", raw, 0, step), Series.Sampled("after", clean, 0, step)));

        // The strongest are drawn last, on top.
        var points = HilbertSpectrum.Of(clean, before.RateHz).OrderBy(point => point.Height).TakeLast(MostPoints).ToList();
        page.Section("Hilbert spectrum");
        page.Paragraph($"The frequency and height of each empirical mode of the cleaned signal: the {points.Count} strongest points.");
        page.Add(new Figure(
            "Hilbert spectrum",
            "s",
            "Hz",
            new Series("mV", points.Select(point => point.Seconds), points.Select(point => point.Hz)) { Mode = "markers", Shades = points.Select(point => point.Height) }));
        page.Commit();
    }

    private static double[] Start(Recording recording)
    {
        float[] samples = new float[(int)(Seconds * recording.RateHz)];
        Array.Resize(ref samples, recording.Fill(samples));
        Gaps.Bridge(samples);
        return [.. samples.Select(microvolts => microvolts / 1000.0)];
    }
}
