namespace EcgEdge.Testing.Processes;

/// <summary>A real Mosquitto on a free loopback port.</summary>
public sealed class Mosquitto : IDisposable
{
    private readonly string _program = Prerequisite.Program("mosquitto", "mosquitto");
    private readonly TempFolder _folder = new();
    private ChildProcess? _process;

    /// <summary>Prepares one without starting it.</summary>
    /// <param name="settings">Lines for its configuration, after the listener's.</param>
    public Mosquitto(params string[] settings) => File.WriteAllLines(
        _folder["mosquitto.conf"],
        [$"user {Environment.UserName}", "log_dest stderr", "log_type information",
            "log_type error", $"listener {Port} 127.0.0.1", "allow_anonymous true", .. settings]);

    public int Port { get; } = Ports.Free();

    public string Url => $"mqtt://127.0.0.1:{Port}";

    public static async Task<Mosquitto> StartAsync(params string[] settings)
    {
        var broker = new Mosquitto(settings);
        await broker.RestartAsync();
        return broker;
    }

    /// <summary>An unmodified <c>mosquitto_sub</c> on any broker, once its subscription stands. It writes "TOPIC PAYLOAD" for each message.</summary>
    public static async Task<ChildProcess> SubscribeAsync(int port, string filter, params string[] arguments)
    {
        // Its report of the subscription would stay in its buffer until the first message.
        ChildProcess subscriber = ChildProcess.Start(
            Prerequisite.Program("stdbuf", "coreutils"),
            ["-oL", Prerequisite.Program("mosquitto_sub", "mosquitto-clients"), "-h",
                "127.0.0.1", "-p", $"{port}", "-t", filter, "-v", "-d", .. arguments]);
        await subscriber.LineAsync("Subscribed");
        return subscriber;
    }

    /// <summary>The payloads that such a subscriber has had on one topic.</summary>
    public static List<string> Payloads(ChildProcess subscriber, string topic) =>
        [.. subscriber.Output.Where(line => line.StartsWith(topic + " ", StringComparison.Ordinal)).Select(line => line[(topic.Length + 1)..])];

    public async Task RestartAsync()
    {
        Stop();
        _process = ChildProcess.Start(_program, "-c", _folder["mosquitto.conf"]);
        await _process.LineAsync(" running");
    }

    public void Stop()
    {
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Stop();
        _folder.Dispose();
    }
}
