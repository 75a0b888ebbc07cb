using EcgEdge.Gateway.Messages;

namespace EcgEdge.Gateway.Access;

internal enum Role
{
    /// <summary>Publishes and subscribes under its own id, which is the account's name.</summary>
    Device,

    /// <summary>Reads everything.</summary>
    Viewer,

    /// <summary>Reads everything, configures devices, injects signal and acknowledges alarms.</summary>
    Operator,
}

/// <summary>Who is connected, and what they may do.</summary>
internal sealed record Account(string Name, Role Role, string SecretHash)
{
    /// <summary>Whoever connects to a gateway on loopback that has no accounts. No account can have this name.</summary>
    public static Account Local { get; } = new("(local)", Role.Operator, "");

    public bool MayPublish(Topic topic) => topic.Type switch
    {
        MessageType.Ack => false,
        MessageType.Config or MessageType.Inject => Role == Role.Operator,
        _ => ReferenceEquals(this, Local) || (Role == Role.Device && topic.Device == Name),
    };

    public bool MaySubscribe(string filter) => Role != Role.Device || filter.StartsWith($"{Topic.Root}{Name}/", StringComparison.Ordinal);
}
