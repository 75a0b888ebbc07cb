using System.CommandLine;

namespace EcgEdge.Cli.Analysis;

/// <summary>The commands that work on recordings.</summary>
internal static class AnalysisCommands
{
    public static IEnumerable<Command> All() =>
        [AnalyzeCommand.Create(), ScoreCommand.Create(), ReportCommand.Create(), SynthCommand.Create(), new StressCommand(), new DenoiseCommand()];
}
