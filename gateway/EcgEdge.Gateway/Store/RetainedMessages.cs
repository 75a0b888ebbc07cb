using System.Text;
using EcgEdge.Gateway.Messages;

namespace EcgEdge.Gateway.Store;

/// <summary>The last state, status and config of each device, for the embedded broker to start with.</summary>
internal static class RetainedMessages
{
    private static readonly byte[] Will = """{"v":1,"online":0}"""u8.ToArray();

    /// <summary>No device is connected to a broker that has just started, so a status that says otherwise becomes its device's will.</summary>
    /// <param name="database">The store.</param>
    /// <param name="store">Takes each such will, so that the store comes to agree.</param>
    public static List<Message> LoadAfterRestart(Database database, Action<Message> store)
    {
        List<Message> messages = database.Read(session => session.Query(
            "SELECT device, type, payload FROM retained",
            row => MessageParser.Parse(new Topic(row.GetString(0), Enum.Parse<MessageType>(row.GetString(1), ignoreCase: true)),
                Encoding.UTF8.GetBytes(row.GetString(2)), 0)));
        for (int i = 0; i < messages.Count; i++)
        {
            if (messages[i].Topic.Type == MessageType.Status && messages[i][Field.Online] == 1)
            {
                store(messages[i] = MessageParser.Parse(messages[i].Topic, Will, Clock.NowMs));
            }
        }

        return messages;
    }
}
