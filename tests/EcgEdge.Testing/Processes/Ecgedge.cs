using System.Diagnostics;

namespace EcgEdge.Testing.Processes;

/// <summary>The real <c>ecgedge</c> process, for a project that references EcgEdge.Cli.</summary>
public static class Ecgedge
{
    public static ProcessStartInfo StartInfo(params string[] arguments) => new(
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
        [Path.Combine(AppContext.BaseDirectory, "ecgedge.dll"), .. arguments])
    {
        // A killed runtime would leave its debugging pipes behind.
        Environment = { ["DOTNET_EnableDiagnostics"] = "0" },
    };

    public static ChildProcess Start(params string[] arguments) => new(StartInfo(arguments));

    public static Task<Finished> RunAsync(params string[] arguments) => ChildProcess.RunAsync(StartInfo(arguments));
}
