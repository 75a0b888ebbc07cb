using System.Text.Json;
using EcgEdge.Testing.Processes;

namespace EcgEdge.Device.Tests.Build;

/// <summary>Runs the SDK's build tools.</summary>
internal static class MSBuild
{
    /// <summary>With no build servers, which would outlive the command and keep its output open.</summary>
    public static async Task<Finished> DotnetAsync(params string[] arguments) =>
        (await ChildProcess.RunAsync("dotnet", [.. arguments, "-nodeReuse:false", "-p:UseSharedCompilation=false"])).Succeeded();

    /// <summary>The files that a project compiles, as MSBuild itself evaluates it.</summary>
    public static async Task<string[]> SourcesAsync(string project)
    {
        Finished items = await DotnetAsync("msbuild", project, "-getItem:Compile", "-p:TargetFramework=net10.0");
        return [.. JsonElement.Parse(string.Concat(items.Output)).GetProperty("Items").GetProperty("Compile").EnumerateArray()
            .Select(item => item.GetProperty("FullPath").GetString()!)];
    }
}
