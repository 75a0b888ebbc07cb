using EcgEdge.Gateway.Broker;
using EcgEdge.Gateway.Ingest;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Monitoring;
using EcgEdge.Gateway.Store;
using EcgEdge.Gateway.Store.Writing;

namespace EcgEdge.Gateway.Hosting;

/// <summary>The work that time brings about, not a message: silent devices, gaps that stay open, and retention.</summary>
internal sealed class Housekeeping(GatewaySettings settings, Database database, Ingestor ingestor, IBroker broker, Telemetry telemetry) : IDisposable
{
    private const int RoundsForEachCollection = 60;

    private readonly Retention _retention =
        new(database, settings.KeepFor, settings.KeepBytes, [.. settings.Forward.Select(url => url.WithoutSecrets())]);
    private readonly SilenceWatch _silence = new(database, settings.Silence, [ingestor.State, broker.State]);
    private readonly UnforwardedLog _unforwarded = new(telemetry.Logger);
    private long _rounds;
    private long _commits;

    /// <summary>Raised with the beats and alarms that housekeeping has put into the journals.</summary>
    public event Action<List<Message>>? Added;

    public void ReleaseOverdue()
    {
        if (BatchWriter.ReleaseOverdue(database, Clock.NowMs) is BatchResult released)
        {
            Added?.Invoke(released.Added);
        }
    }

    public void WatchSilence()
    {
        List<Message> alarms = _silence.Round(Clock.NowMs);
        alarms.ForEach(alarm => broker.Publish(alarm.Topic.ToString(), alarm.Payload));
        Added?.Invoke(alarms);
    }

    /// <summary>Left alone, an idle gateway's trickle of garbage would spread over tens of megabytes before the first collection.</summary>
    public void ReturnMemoryIfIdle()
    {
        if (++_rounds % RoundsForEachCollection == 0 && Interlocked.Exchange(ref _commits, telemetry.CommitSeconds.Count) == _commits)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    public void Trim()
    {
        // Half of each second at most, however much there is to delete.
        long untilMs = Environment.TickCount64 + 500;

        // One time for the whole round. With a moving one, more waveform would always be due, and the beats never have their turn.
        long nowMs = Clock.NowMs;
        while (Environment.TickCount64 < untilMs && _retention.DeleteSlice(nowMs) is List<Unforwarded> passed)
        {
            passed.ForEach(_unforwarded.Add);
        }

        _unforwarded.TellWhatIsDue(Environment.TickCount64);
    }

    public void Dispose() => _unforwarded.Dispose();
}
