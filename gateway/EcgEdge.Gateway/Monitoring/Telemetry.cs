using EcgEdge.Gateway.Messages;
using Microsoft.Extensions.Logging;
using Prometheus;

namespace EcgEdge.Gateway.Monitoring;

/// <summary>The gateway's log and its Prometheus metrics.</summary>
internal sealed class Telemetry
{
    /// <summary>Clients decide how often they are refused or malformed, so each is counted but only so many are logged.</summary>
    private const int ClientLinesForEachMinute = 20;

    private readonly Counter.Child[] _received;
    private readonly Counter _malformed;
    private readonly Counter _refused;
    private long _minute;
    private int _clientLines;

    public Telemetry(ILogger logger)
    {
        Logger = logger;
        MetricFactory metrics = Metrics.WithCustomRegistry(Registry);
        metrics.ExemplarBehavior = ExemplarBehavior.NoExemplars();
        Counter received = metrics.CreateCounter("ecgedge_received_total", "Messages received.", "type");
        _received = [.. Enum.GetValues<MessageType>().Select(type => received.WithLabels(Topic.NameOf(type)))];
        _malformed = metrics.CreateCounter("ecgedge_malformed_total", "Messages skipped as malformed.");
        _refused = metrics.CreateCounter("ecgedge_refused_total", "Logins, packets and requests refused.", "reason");
        Stored = metrics.CreateCounter("ecgedge_stored_total", "Beats and alarms newly stored.");
        Repeats = metrics.CreateCounter("ecgedge_repeats_total", "Beats and alarms ignored because they were stored already.");
        Shed = metrics.CreateCounter(
            "ecgedge_shed_total", "Messages not taken because the store was behind or failing. Devices resend beats and alarms.");
        CommitSeconds = metrics.CreateHistogram(
            "ecgedge_commit_seconds", "Time to store one batch.", new HistogramConfiguration { Buckets = Histogram.ExponentialBuckets(0.001, 4, 7) });
        Connections = metrics.CreateGauge("ecgedge_mqtt_connections", "Clients connected to the embedded broker.");
        Healthy = metrics.CreateGauge("ecgedge_healthy", "1 while the store and the broker work.");
        ForwardPending = metrics.CreateGauge("ecgedge_forward_pending", "Beats and alarms that a destination has yet to confirm.", "destination");
        ForwardLagSeconds = metrics.CreateGauge("ecgedge_forward_lag_seconds", "Age of the oldest of those.", "destination");
        ForwardDropped =
            metrics.CreateGauge("ecgedge_forward_dropped", "Beats and alarms that retention deleted before a destination had them.", "destination");
        DotNetStats.Register(Registry);
    }

    public ILogger Logger { get; }

    public CollectorRegistry Registry { get; } = Metrics.NewCustomRegistry();

    public Counter Stored { get; }

    public Counter Repeats { get; }

    public Counter Shed { get; }

    public Histogram CommitSeconds { get; }

    public Gauge Connections { get; }

    public Gauge Healthy { get; }

    public Gauge ForwardPending { get; }

    public Gauge ForwardLagSeconds { get; }

    public Gauge ForwardDropped { get; }

    public void Received(Message message)
    {
        _received[(int)message.Topic.Type].Inc();
        if (message.Fault is not null)
        {
            _malformed.Inc();
            if (MayLogClient())
            {
                Logger.Malformed(message.Topic.ToString(), message.Fault);
            }
        }
    }

    /// <param name="reason">The metric's label.</param>
    /// <param name="client">An address or an account's name.</param>
    /// <param name="cause">For the log. It must hold none of the client's own text unchecked.</param>
    public void Refused(string reason, object? client, string cause)
    {
        _refused.WithLabels(reason).Inc();
        if (MayLogClient())
        {
            Logger.Refused(client?.ToString() ?? "a client", cause);
        }
    }

    private bool MayLogClient()
    {
        long minute = Environment.TickCount64 / 60_000;
        if (Interlocked.Exchange(ref _minute, minute) != minute)
        {
            _clientLines = 0;
        }

        return Interlocked.Increment(ref _clientLines) <= ClientLinesForEachMinute;
    }
}
