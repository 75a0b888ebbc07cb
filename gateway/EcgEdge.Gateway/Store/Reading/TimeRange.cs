namespace EcgEdge.Gateway.Store.Reading;

/// <summary>From one epoch millisecond up to, not including, another. Null is open.</summary>
internal readonly record struct TimeRange(long? FromUtcMs, long? ToUtcMs)
{
    public long From => FromUtcMs ?? 0;

    public long To => ToUtcMs ?? long.MaxValue;
}
