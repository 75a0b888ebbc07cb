namespace EcgEdge.Gateway.Messages;

/// <summary>The last level of a topic.</summary>
internal enum MessageType
{
    Beat,
    Alarm,
    Wave,
    State,
    Status,
    InjectAck,
    Ack,
    Config,
    Inject,
}
