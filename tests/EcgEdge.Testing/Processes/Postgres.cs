using System.Diagnostics;

namespace EcgEdge.Testing.Processes;

/// <summary>A real PostgreSQL of its own on a free loopback port. It starts when the first database is asked for.</summary>
public sealed class Postgres : IAsyncDisposable
{
    private const string DebianFolder = "/usr/lib/postgresql";

    // Not a TempFolder: the server may run as another user, who must own it.
    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"ecgedge-pg-{Guid.NewGuid():N}");
    private readonly int _port = Ports.Free();
    private readonly Lazy<Task> _started;
    private ChildProcess? _server;
    private int _databases;

    public Postgres() => _started = new(async () =>
    {
        (await ChildProcess.RunAsync(Command("initdb", "-D", _folder, "-U", "ecgedge", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")))
            .Succeeded();
        await StartAsync();
    });

    /// <summary>Makes an empty database, and returns its address for <c>--store</c>.</summary>
    public async Task<string> CreateDatabaseAsync()
    {
        await _started.Value;
        string name = $"test{Interlocked.Increment(ref _databases)}";
        (await ChildProcess.RunAsync(Command("createdb", "-h", "127.0.0.1", "-p", $"{_port}", "-U", "ecgedge", name))).Succeeded();
        return $"postgres://ecgedge@127.0.0.1:{_port}/{name}";
    }

    public async Task StartAsync()
    {
        _server = new ChildProcess(Command("postgres", "-D", _folder, "-p", $"{_port}", "-h", "127.0.0.1", "-k", ""));
        await _server.LineAsync("ready to accept connections");
    }

    /// <summary>Ends the server with no checkpoint, so that it has to recover as after a crash.</summary>
    public async Task CrashAsync()
    {
        if (_server is not null)
        {
            await _server.SignalAsync("QUIT");
            await _server.FinishAsync();
            _server.Dispose();
            _server = null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await CrashAsync();
        if (Directory.Exists(_folder))
        {
            Directory.Delete(_folder, recursive: true);
        }
    }

    private static ProcessStartInfo Command(string name, params string[] arguments)
    {
        string? debian = Directory.Exists(DebianFolder)
            ? Directory.GetDirectories(DebianFolder).Order(StringComparer.Ordinal)
            .Select(version => Path.Combine(version, "bin", name)).LastOrDefault(File.Exists)
            : null;

        // PostgreSQL refuses to run as root.
        return new ProcessStartInfo(debian ?? Prerequisite.Program(name, "postgresql"), arguments)
        {
            UserName = Environment.IsPrivilegedProcess ? "postgres" : null,
            WorkingDirectory = Path.GetTempPath(),
        };
    }
}
