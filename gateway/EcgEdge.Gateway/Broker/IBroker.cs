using EcgEdge.Gateway.Monitoring;

namespace EcgEdge.Gateway.Broker;

/// <summary>The MQTT broker that the devices talk to. It hands what they publish to the ingestor.</summary>
internal interface IBroker : IAsyncDisposable
{
    FaultState State { get; }

    /// <summary>Returns once messages are being taken.</summary>
    Task StartAsync();

    /// <summary>Publishes in the gateway's own name. Never waits, and may drop what cannot be sent.</summary>
    void Publish(string topic, byte[] payload, bool retain = false);
}
