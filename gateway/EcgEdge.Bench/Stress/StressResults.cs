using EcgEdge.Bench.Pages;
using EcgEdge.Bench.Scoring;
using EcgEdge.Bench.Tables;

namespace EcgEdge.Bench.Stress;

/// <summary>The outcome of a stress run, as a table and as a page.</summary>
internal sealed class StressResults(string caption, IReadOnlyList<Survival> levels)
{
    private const int SampleSeconds = 5;

    private static readonly string[] Peaks = ["P", "Q", "R", "S", "T", "all"];

    public Table ToTable()
    {
        var table = new Table(caption, ["sigma", .. Peaks, "false beats", "unreadable %"]);
        foreach (string[] row in Rows())
        {
            table.Add(row[0], row.Skip(1));
        }

        return table;
    }

    public void WritePage(string path, string name, StressRun run, double[] noise)
    {
        using var page = new HtmlPage(path, name, $"Noise stress: {name}");
        page.Section("Peaks that survive");
        page.Paragraph(caption);
        page.Add(new Figure(
            "Peaks found again",
            "σ, as a share of the ECG's peak",
            "%",
            [
                .. Peaks.Select((peak, index) =>
                    new Series(peak, levels.Select(level => level.Sigma), levels.Select(level => Shares(level)[index].Percent ?? double.NaN)) { Mode = "lines+markers" }),
            ]));
        page.AddTable(
            "By level",
            "stress.csv",
            ["sigma", .. Peaks.Select(peak => $"{peak.ToLowerInvariant()}_percent"), "false_beats", "unreadable_percent"],
            Rows().Select(row => row.Select(cell => cell == "-" ? null : cell)));

        Series Start(string label, double sigma) =>
            Series.Sampled(label, [.. run.WithNoise(noise, sigma).Take((int)(SampleSeconds * run.RateHz)).Select(value => value / 1000.0)], 0, 1 / run.RateHz);

        double middle = levels[(levels.Count - 1) / 2].Sigma;
        page.Section("Signal");
        page.Add(new Figure("The first seconds", "s", "mV", Start($"σ = {Table.Cell(middle, 2)}", middle), Start("clean", 0)));
        page.Commit();
    }

    private static Share[] Shares(Survival level) => [.. level.Peaks, level.All];

    private IEnumerable<string[]> Rows() => levels.Select(level => (string[])
        [Table.Cell(level.Sigma, 2), .. Shares(level).Select(share => Table.Cell(share.Percent, 1)), Table.Cell(level.FalseBeats), Table.Cell(level.UnreadablePercent, 1)]);
}
