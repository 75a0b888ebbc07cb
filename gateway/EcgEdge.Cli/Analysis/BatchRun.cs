using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using EcgEdge.Bench.Results;

namespace EcgEdge.Cli.Analysis;

/// <summary>One command's work on many files: progress, a line for each file that fails, and the exit status.</summary>
internal sealed class BatchRun(InvocationConfiguration console)
{
    private readonly List<Failure> _failures = [];

    public IReadOnlyList<Failure> Failures => _failures;

    public int Status { get; private set; } = ExitStatus.Done;

    public static Argument<string[]> RecordsArgument() => new("RECORD")
    {
        Description = $"{RecordOptions.RecordHelp} A folder stands for the recordings in it.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Option<bool> JsonOption() => new("--json") { Description = "Print one JSON object in place of text." };

    public List<T> Run<T>(string doing, IReadOnlyList<string> paths, Func<string, T?> work, Action<T>? done, CancellationToken cancellation)
        where T : class
    {
        var results = new List<T>();
        using var progress = new Progress(console.Error, $"{doing} 1 of {paths.Count}");
        foreach ((int index, Outcome<T?> outcome) in Batch.Run(paths, work, cancellation).Index())
        {
            progress.Doing = $"{doing} {Math.Min(index + 2, paths.Count)} of {paths.Count}";
            if (outcome.Error is Exception error)
            {
                progress.Around(() => Fail(outcome.Path, error));
            }
            else if (outcome.Result is T result)
            {
                results.Add(result);
                progress.Around(() => done?.Invoke(result));
            }
        }

        return results;
    }

    public void WriteJson(object value) => console.Output.WriteLine(JsonSerializer.Serialize(value, Json.Options));

    private void Fail(string path, Exception error)
    {
        Exception named = error is Records.InputException ? error : new IOException($"{path}: {error.Message}", error);
        int status = ExitStatus.Report(named, console.Error);
        Status = Status == ExitStatus.Failed ? Status : status;
        _failures.Add(new Failure(path, named.Message));
    }

    internal sealed record Failure(string Path, string Error);

    /// <summary>A class of its own, so that a run with no JSON does not load the serialiser.</summary>
    private static class Json
    {
        public static readonly JsonSerializerOptions Options = new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            WriteIndented = true,
        };
    }
}
