using EcgEdge.Gateway.Store;

namespace EcgEdge.Gateway.Forwarding;

/// <summary>Somewhere that stored beats and alarms are sent on to.</summary>
internal interface IDestination : IDisposable
{
    /// <summary>Names the destination's cursor, and the destination in logs and metrics.</summary>
    string Name { get; }

    /// <summary>Sends entries from the start of the list, in order.</summary>
    /// <returns>How many of them the other side has confirmed, with no gap: at least one, or else it throws.</returns>
    Task<int> SendAsync(IReadOnlyList<JournalEntry> entries, CancellationToken cancellation);
}
