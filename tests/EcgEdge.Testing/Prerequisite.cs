using Xunit;

namespace EcgEdge.Testing;

/// <summary>Something outside the repository that a test needs. Without it the test skips; in CI it fails.</summary>
public static class Prerequisite
{
    public static void Require(bool present, string whatIsMissing)
    {
        if (present)
        {
            return;
        }

        // Set by .ci/run. The usual CI variable would also fail a user's own pipeline that has no reference data.
        Assert.False(Environment.GetEnvironmentVariable("ECGEDGE_REQUIRE_ALL") == "1", whatIsMissing);
        Assert.Skip(whatIsMissing);
    }

    /// <summary>The path of an installed program, looked for on PATH and where Debian puts servers.</summary>
    public static string Program(string name, string debianPackage)
    {
        string[] folders = [.. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator), "/usr/sbin"];
        string? path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Require(path is not null, $"{name} is not installed (Debian package {debianPackage}).");
        return path!;
    }
}
