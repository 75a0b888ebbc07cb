using System.Diagnostics;

namespace EcgEdge.Cli.Analysis;

/// <summary>One line on a terminal that shows long work going on. In a pipe, and for the first second, it writes nothing.</summary>
internal sealed class Progress : IDisposable
{
    private const string ClearLine = "\r\u001b[K";

    private readonly Lock _lock = new();
    private readonly Stopwatch _watch = Stopwatch.StartNew();
    private readonly TextWriter _terminal;
    private readonly Timer? _timer;
    private bool _shown;
    private bool _stopped;

    public Progress(TextWriter error, string doing)
    {
        _terminal = error;
        Doing = doing;
        if (error == Console.Error && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb")
        {
            _timer = new Timer(_ => Show(), null, TimeSpan.FromSeconds(1), TimeSpan.FromMilliseconds(250));
        }
    }

    public string Doing { get; set; }

    /// <summary>Takes the line away while something else is written.</summary>
    public void Around(Action write)
    {
        lock (_lock)
        {
            _terminal.Write(_shown ? ClearLine : "");
            _shown = false;
            write();
        }
    }

    public void Dispose()
    {
        _timer?.Dispose();
        Around(() => _stopped = true);
    }

    private void Show()
    {
        lock (_lock)
        {
            if (!_stopped)
            {
                _terminal.Write($"{ClearLine}{Doing}, {(int)_watch.Elapsed.TotalSeconds} s");
                _shown = true;
            }
        }
    }
}
