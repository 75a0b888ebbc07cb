using System.Text;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Store.Sql;

namespace EcgEdge.Gateway.Store.Writing;

/// <summary>Lets each beat and alarm into its journal once, in the order of its stream.</summary>
/// <remarks>
/// A message behind a gap goes to the table <c>waiting</c>. It is on disk there, but not acknowledged. A row with no payload
/// only marks its number as dealt with: the message was malformed, or has been let in after waiting too long.
/// </remarks>
internal sealed class Sequencer(SqlSession session, JournalAppender journals)
{
    /// <summary>Longer than a device waits before it resends, so a gap that can be filled normally is.</summary>
    public const int PatienceMs = 10_000;

    /// <summary>Far more than any device has in flight. Messages beyond it are left for the device to send again.</summary>
    private const int MaxWaitingForEachBoot = 4096;

    public int Repeats { get; private set; }

    public void Take(BootRow boot, Message message)
    {
        MessageType type = message.Topic.Type;
        if (message[Field.FirstSeq] is long firstHeld && firstHeld <= message.Seq && firstHeld - 1 > boot.Settled(type))
        {
            boot.Settled(type) = firstHeld - 1;
            LetInWaiting(boot, type);
        }

        if (message.Seq <= boot.Settled(type))
        {
            Repeats++;
        }
        else if (message.Seq == boot.Settled(type) + 1)
        {
            if (message.Fault is null)
            {
                journals.Append(message, boot.UtcOf(message));
            }

            boot.Settled(type)++;
            LetInWaiting(boot, type);
        }
        else
        {
            Hold(boot, message);
        }
    }

    /// <summary>The streams in which a message has waited for longer than <see cref="PatienceMs"/>.</summary>
    public static List<(Topic Topic, long Boot)> Overdue(SqlSession session, long nowMs) => session.Query(
        "SELECT DISTINCT device, type, boot FROM waiting WHERE payload IS NOT NULL AND received_ms < $1",
        row => (new Topic(row.GetString(0), Enum.Parse<MessageType>(row.GetString(1), ignoreCase: true)), row.GetInt64(2)),
        nowMs - PatienceMs);

    /// <summary>Lets in all that waits in a stream. Its gap stays open and unacknowledged, so it can still be filled.</summary>
    public void StopWaiting(BootRow boot, MessageType type)
    {
        foreach (Held held in ReadWaiting(boot, type, long.MaxValue))
        {
            LetIn(boot, type, held);
        }

        session.Execute(
            "UPDATE waiting SET payload = NULL WHERE device = $1 AND boot = $2 AND type = $3", boot.Device, boot.Boot, Topic.NameOf(type));
    }

    private void Hold(BootRow boot, Message message)
    {
        if (boot.Waiting >= MaxWaitingForEachBoot)
        {
            return;
        }

        long? added = session.Number(
            "INSERT INTO waiting VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING RETURNING seq",
            boot.Device, boot.Boot, Topic.NameOf(message.Topic.Type), message.Seq, message.ReceivedMs,
            message.Fault is null ? Encoding.UTF8.GetString(message.Payload) : null);
        boot.Waiting += added is null ? 0 : 1;
        Repeats += added is null ? 1 : 0;
    }

    private void LetInWaiting(BootRow boot, MessageType type)
    {
        while (boot.Waiting > 0 && ReadWaiting(boot, type, boot.Settled(type) + 1) is [.., Held last] ready)
        {
            ready.ForEach(held => LetIn(boot, type, held));
            session.Execute("DELETE FROM waiting WHERE device = $1 AND boot = $2 AND type = $3 AND seq <= $4",
                boot.Device, boot.Boot, Topic.NameOf(type), last.Seq);
            boot.Waiting -= ready.Count;
            boot.Settled(type) = Math.Max(boot.Settled(type), last.Seq);
        }
    }

    private void LetIn(BootRow boot, MessageType type, Held held)
    {
        if (held.Payload is not null)
        {
            Message message = MessageParser.Parse(new Topic(boot.Device, type), Encoding.UTF8.GetBytes(held.Payload), held.ReceivedMs);
            journals.Append(message, boot.UtcOf(message));
        }
    }

    private List<Held> ReadWaiting(BootRow boot, MessageType type, long upToSeq) => session.Query(
        "SELECT seq, received_ms, payload FROM waiting WHERE device = $1 AND boot = $2 AND type = $3 AND seq <= $4 ORDER BY seq",
        row => new Held(row.GetInt64(0), row.GetInt64(1), row.TextOrNull(2)),
        boot.Device, boot.Boot, Topic.NameOf(type), upToSeq);

    private sealed record Held(long Seq, long ReceivedMs, string? Payload);
}
