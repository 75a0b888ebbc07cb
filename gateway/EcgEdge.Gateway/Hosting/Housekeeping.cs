using EcgEdge.Gateway.Broker;
using EcgEdge.Gateway.Ingest;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Monitoring;
using EcgEdge.Gateway.Store;
using EcgEdge.Gateway.Store.Writing;

namespace EcgEdge.Gateway.Hosting;

/// <summary>The work that time brings about, not a message: silent devices, gaps that stay open, and retention.</summary>
internal sealed class Housekeeping(GatewaySettings settings, Database database, Ingestor ingestor, IBroker broker, Telemetry telemetry)
{
    private const int RoundsForEachCollection = 60;

    private readonly Retention _retention =
        new(database, settings.KeepFor, settings.KeepBytes, [.. settings.Forward.Select(url => url.WithoutSecrets())]);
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
        // While the gateway itself could not hear or store, a device's silence says nothing about the device.
        long nowMs = Clock.NowMs;
        long heardBeforeMs = nowMs - (long)settings.Silence.TotalMilliseconds;
        bool wasListening = ingestor.State.WorkingSinceMs < heardBeforeMs && broker.State.WorkingSinceMs < heardBeforeMs;
        List<Message> alarms = SilenceAlarms.Update(database, nowMs, wasListening ? heardBeforeMs : 0);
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
        while (Environment.TickCount64 < untilMs && _retention.DeleteSlice(Clock.NowMs) is List<Unforwarded> passed)
        {
            passed.ForEach(lost => telemetry.Logger.DeletedUnforwarded(lost.Count, lost.Journal.Table, lost.Destination));
        }
    }
}
