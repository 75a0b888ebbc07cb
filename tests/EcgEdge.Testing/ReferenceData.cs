namespace EcgEdge.Testing;

/// <summary>The PhysioNet recordings, which are kept outside the repository.</summary>
public static class ReferenceData
{
    private static readonly string Root = Path.GetFullPath(
        Environment.GetEnvironmentVariable("ECGEDGE_DATA") is { Length: > 0 } folder ? folder : "../shared/data",
        Repository.Root);

    /// <summary>The full path of a file, a folder or a WFDB record, such as <c>mitdb/100</c>.</summary>
    public static string Find(string name)
    {
        string path = Path.Combine(Root, name);
        Prerequisite.Require(
            Path.Exists(path) || File.Exists(path + ".hea"),
            $"The reference data {path} is absent. Set ECGEDGE_DATA as docs/testing.md describes.");
        return path;
    }

    /// <summary>The WFDB records of one database, in order of name.</summary>
    public static string[] Records(string database) =>
        [.. Directory.GetFiles(Find(database), "*.hea").Select(header => header[..^4]).Order(StringComparer.Ordinal)];
}
