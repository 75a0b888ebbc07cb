namespace EcgEdge.Gateway.Broker;

/// <summary>Ends the connection of a client that has gone past one of the <see cref="ClientLimits"/>.</summary>
internal sealed class LimitExceededException(string limit, string message) : Exception(message)
{
    /// <summary>The limit's label in the metrics.</summary>
    public string Limit => limit;
}
