using EcgEdge.Gateway.Store;
using Microsoft.Extensions.Logging;

namespace EcgEdge.Gateway.Monitoring;

/// <summary>Warns of what retention took from a destination: at once the first time, and then as a sum each hour and at the end.</summary>
/// <remarks>A destination that is down, or no longer in use, loses something every second.</remarks>
internal sealed class UnforwardedLog(ILogger logger) : IDisposable
{
    private const long IntervalMs = 3_600_000;

    private readonly Dictionary<(string Destination, string Table), (long Untold, long DueMs)> _losses = [];

    public void Add(Unforwarded lost)
    {
        (long untold, long dueMs) = _losses.GetValueOrDefault((lost.Destination, lost.Journal.Table));
        _losses[(lost.Destination, lost.Journal.Table)] = (untold + lost.Count, dueMs);
    }

    public void TellWhatIsDue(long uptimeMs) => Tell(uptimeMs, all: false);

    public void Dispose() => Tell(0, all: true);

    private void Tell(long uptimeMs, bool all)
    {
        foreach ((var key, (long untold, _)) in _losses.Where(loss => loss.Value.Untold > 0 && (all || loss.Value.DueMs <= uptimeMs)).ToList())
        {
            logger.DeletedUnforwarded(untold, key.Table, key.Destination);
            _losses[key] = (0, uptimeMs + IntervalMs);
        }
    }
}
