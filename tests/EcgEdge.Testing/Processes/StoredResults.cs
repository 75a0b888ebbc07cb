using Xunit;

namespace EcgEdge.Testing.Processes;

/// <summary>The rows of beats.csv and events.csv, each by column name.</summary>
public sealed record StoredResults(IReadOnlyList<Dictionary<string, string>> Beats, IReadOnlyList<Dictionary<string, string>> Events)
{
    /// <summary>Runs <c>ecgedge export</c> on the store that the flags name.</summary>
    public static Task<StoredResults> ExportAsync(string device, params string[] store) => RunAsync(["export", "--device", device, .. store]);

    public static Task<StoredResults> AnalyzeAsync(string record) => RunAsync(["analyze", record]);

    /// <summary>Checks that <c>export</c> and <c>analyze</c> agree in every cell that both have, and returns the numbers of rows.</summary>
    public static async Task<(int Beats, int Events)> AssertSameAsAnalysisAsync(string record, string device, params string[] store)
    {
        StoredResults expected = await AnalyzeAsync(record);
        StoredResults stored = await ExportAsync(device, store);
        Assert.NotEmpty(expected.Beats);
        Assert.Equal(Lines(expected.Beats), Lines(stored.Beats));
        Assert.Equal(Lines(expected.Events), Lines(stored.Events));
        return (stored.Beats.Count, stored.Events.Count);
    }

    /// <summary>Rows as text, without the columns that only an export has.</summary>
    public static IEnumerable<string> Lines(IEnumerable<Dictionary<string, string>> rows) =>
        rows.Select(row => string.Join(',', row.Where(cell => cell.Key is not ("boot" or "utc_ms" or "injected")).Select(cell => cell.Value)));

    private static async Task<StoredResults> RunAsync(string[] arguments)
    {
        using var folder = new TempFolder();
        (await Ecgedge.RunAsync([.. arguments, "--out", folder.Path])).Succeeded();
        return new StoredResults(
            Read(Directory.GetFiles(folder.Path, "*.beats.csv").Single()), Read(Directory.GetFiles(folder.Path, "*.events.csv").Single()));
    }

    private static List<Dictionary<string, string>> Read(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }
}
