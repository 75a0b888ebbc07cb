using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Monitoring;
using EcgEdge.Gateway.Store;
using EcgEdge.Gateway.Store.Writing;

namespace EcgEdge.Gateway.Hosting;

/// <summary>Counts a device's silence only over time in which the gateway was there to hear it.</summary>
/// <param name="database">The store.</param>
/// <param name="silence">How long a device may send nothing.</param>
/// <param name="hearing">The parts that a message passes on its way into the store.</param>
internal sealed class SilenceWatch(Database database, TimeSpan silence, IReadOnlyList<FaultState> hearing)
{
    /// <summary>Rounds come each second. Well above what load adds to that, since each longer pause puts off a true alarm.</summary>
    private readonly double _longestPauseMs = Math.Max(5000, silence.TotalMilliseconds / 2);

    private long _lastRoundMs;
    private long _listeningSinceMs;

    /// <summary>Stores the alarms that are due, and returns them.</summary>
    public List<Message> Round(long nowMs)
    {
        // The machine slept, the process was stopped, or the clock was set.
        bool wasAway = nowMs < _lastRoundMs || nowMs - _lastRoundMs > _longestPauseMs;
        if (wasAway || hearing.Any(part => part.Cause is not null))
        {
            _listeningSinceMs = nowMs;
        }

        _lastRoundMs = nowMs;
        long heardBeforeMs = nowMs - (long)silence.TotalMilliseconds;
        return SilenceAlarms.Update(database, nowMs, _listeningSinceMs < heardBeforeMs ? heardBeforeMs : 0);
    }
}
