using System.Buffers;

namespace EcgEdge.Gateway.Messages;

/// <summary><c>ecgedge/DEVICE/TYPE</c>.</summary>
internal readonly record struct Topic(string Device, MessageType Type)
{
    public const string Root = "ecgedge/";
    public const string IdRule = "1 to 64 letters, digits, '-' or '_'";

    private const int MaxIdLength = 64;

    private static readonly string[] TypeNames = ["beat", "alarm", "wave", "state", "status", "inject_ack", "ack", "config", "inject"];

    private static readonly SearchValues<char> IdCharacters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-");

    public bool IsToDevice => Type is MessageType.Ack or MessageType.Config or MessageType.Inject;

    /// <summary>Beats and alarms: numbered, and kept by the device until they are acknowledged.</summary>
    public bool IsSequenced => Type is MessageType.Beat or MessageType.Alarm;

    public bool IsRetained => Type is MessageType.State or MessageType.Status or MessageType.Config;

    /// <summary>An id that passes is safe as a topic level, a file name and a CSV cell.</summary>
    public static bool IsValidId(ReadOnlySpan<char> id) => id.Length is > 0 and <= MaxIdLength && !id.ContainsAnyExcept(IdCharacters);

    public static string NameOf(MessageType type) => TypeNames[(int)type];

    public static bool TryParse(string? text, out Topic topic)
    {
        topic = default;
        if (text is null || !text.StartsWith(Root, StringComparison.Ordinal))
        {
            return false;
        }

        ReadOnlySpan<char> rest = text.AsSpan(Root.Length);
        int slash = rest.IndexOf('/');
        if (slash < 0 || !IsValidId(rest[..slash]))
        {
            return false;
        }

        for (int type = 0; type < TypeNames.Length; type++)
        {
            if (rest[(slash + 1)..].SequenceEqual(TypeNames[type]))
            {
                topic = new Topic(rest[..slash].ToString(), (MessageType)type);
                return true;
            }
        }

        return false;
    }

    public override string ToString() => $"{Root}{Device}/{NameOf(Type)}";
}
