using System.Collections.Concurrent;
using System.Diagnostics;

namespace EcgEdge.Testing.Processes;

/// <summary>How a process ended, and the lines that it wrote.</summary>
public sealed record Finished(int Status, IReadOnlyList<string> Output, IReadOnlyList<string> Errors)
{
    public Finished Succeeded() =>
        Status == 0 ? this : throw new InvalidOperationException(
            $"The process ended with status {Status}:\n{string.Join('\n', Output.TakeLast(20).Concat(Errors))}");
}

/// <summary>A process whose output is collected, and which is killed on disposal.</summary>
public sealed class ChildProcess : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _output = new();
    private readonly ConcurrentQueue<string> _errors = new();
    private readonly Task _read;

    public ChildProcess(ProcessStartInfo start, string input = "")
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _read = Task.WhenAll(Collect(_process.StandardOutput, _output), Collect(_process.StandardError, _errors));
        using StreamWriter writer = _process.StandardInput;
        writer.Write(input);
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public IReadOnlyList<string> Output => [.. _output];

    public static ChildProcess Start(string program, params string[] arguments) => new(new ProcessStartInfo(program, arguments));

    public static Task<Finished> RunAsync(string program, params string[] arguments) => RunAsync(new ProcessStartInfo(program, arguments));

    public static async Task<Finished> RunAsync(ProcessStartInfo start, string input = "")
    {
        using var child = new ChildProcess(start, input);
        return await child.FinishAsync();
    }

    /// <summary>The first line, on either stream, that holds a text.</summary>
    public async Task<string> LineAsync(string text)
    {
        string? Find() => _output.Concat(_errors).FirstOrDefault(line => line.Contains(text, StringComparison.Ordinal));
        await Wait.UntilAsync(() => _read.IsCompleted || Find() is not null, $"'{text}' from {_process.StartInfo.FileName}");
        return Find()
            ?? throw new InvalidOperationException($"The process ended without writing '{text}':\n{string.Join('\n', _output.Concat(_errors))}");
    }

    public async Task<Finished> FinishAsync()
    {
        await Task.WhenAll(_read, _process.WaitForExitAsync()).WaitAsync(2 * Wait.Deadline);
        return new Finished(_process.ExitCode, Output, [.. _errors]);
    }

    /// <summary>Sends a signal, such as TERM or STOP, to this process alone.</summary>
    public async Task SignalAsync(string signal) => (await RunAsync("/bin/sh", "-c", $"kill -{signal} {Id}")).Succeeded();

    /// <summary>SIGKILL.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    // On threads of their own: reading a pipe blocks, and would starve the pool that the code under test needs.
    private static Task Collect(StreamReader stream, ConcurrentQueue<string> lines) => Task.Factory.StartNew(
        () =>
        {
            while (stream.ReadLine() is string line)
            {
                lines.Enqueue(line);
            }
        },
        TaskCreationOptions.LongRunning);
}
