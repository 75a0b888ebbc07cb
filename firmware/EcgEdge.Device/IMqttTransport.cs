namespace EcgEdge.Device;

/// <summary>An MQTT client that knows its broker and credentials. All is at QoS 0, in a clean session.</summary>
/// <remarks>
/// Every member is called from one thread, which is not the one that samples, so any of them may block.
/// A failure is an exception, after which the firmware calls <see cref="Disconnect"/> and tries again later.
/// </remarks>
public interface IMqttTransport
{
    bool IsConnected { get; }

    /// <summary>Connects with a retained will, and subscribes.</summary>
    void Connect(string clientId, string willTopic, string willPayload, string[] subscriptions, MqttReceiver receiver);

    void Publish(string topic, string payload, bool retain);

    /// <summary>Closes the connection, if there is one. After <see cref="EcgMonitor.Stop"/> that should not release the will.</summary>
    void Disconnect();
}
