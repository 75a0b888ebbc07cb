namespace EcgEdge.Device.Network;

/// <summary>An MQTT message on its way in or out.</summary>
internal sealed class Message
{
    public readonly string Topic;
    public readonly string Payload;
    public readonly bool Retain;

    public Message(string topic, string payload, bool retain)
    {
        Topic = topic;
        Payload = payload;
        Retain = retain;
    }
}
