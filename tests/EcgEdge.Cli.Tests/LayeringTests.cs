using System.Reflection;

namespace EcgEdge.Cli.Tests;

/// <summary>Holds each part to what docs/architecture.md lets it use, by what its compiled code really refers to.</summary>
public sealed class LayeringTests
{
    [Theory]
    [InlineData("Signal", "")]
    [InlineData("Device", "Signal")]
    [InlineData("Records", "")]
    [InlineData("Gateway", "Records")]
    [InlineData("Bench", "Device Records Signal")]
    public void A_part_uses_only_the_parts_below_it(string part, string used) =>
        Assert.Equal(used, string.Join(' ', ReferencesOf(part).Where(IsOurs).Select(name => name["EcgEdge.".Length..]).Order(StringComparer.Ordinal)));

    [Theory]
    [InlineData("Signal")]
    [InlineData("Device")]
    public void The_firmware_uses_no_library(string part) =>
        Assert.All(ReferencesOf(part).Where(name => !IsOurs(name)), name => Assert.StartsWith("System.", name, StringComparison.Ordinal));

    private static bool IsOurs(string assembly) => assembly.StartsWith("EcgEdge.", StringComparison.Ordinal);

    private static IEnumerable<string> ReferencesOf(string part) => Assembly.Load($"EcgEdge.{part}").GetReferencedAssemblies().Select(name => name.Name!);
}
