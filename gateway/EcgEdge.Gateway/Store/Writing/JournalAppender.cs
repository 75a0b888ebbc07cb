using System.Text;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Store.Sql;

namespace EcgEdge.Gateway.Store.Writing;

/// <summary>Adds rows to the journals within one write transaction.</summary>
internal sealed class JournalAppender(SqlSession session)
{
    public const int RejectedKept = 1000;
    public const int RejectedBytesKept = 2048;
    public const long NoLead = -1;

    private readonly Dictionary<string, Tail> _tails = session
        .Query("SELECT name, last_position FROM journals", row => (Name: row.GetString(0), Last: row.GetInt64(1)))
        .ToDictionary(journal => journal.Name, journal => new Tail { Position = journal.Last });

    /// <summary>The beats and alarms added, in order.</summary>
    public List<Message> Added { get; } = [];

    public void Append(Message message, long utcMs)
    {
        string payload = Encoding.UTF8.GetString(message.Payload);
        string device = message.Topic.Device;
        switch (message.Topic.Type)
        {
            case MessageType.Beat:
                session.Execute(
                    "INSERT INTO beats VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)",
                    Next(Journal.Beats.Table, payload.Length), device, message.Boot, message.Seq, message.TimeMs, utcMs, message.ReceivedMs,
                    message[Field.HrBpm], message[Field.QtcAvgMs], message[Field.StUv], payload);
                Added.Add(message);
                break;
            case MessageType.Alarm:
                long position = Next(Journal.Alarms.Table, payload.Length);
                session.Execute(
                    "INSERT INTO alarms VALUES ($1, $2, $3, $4, $5, $6)", position, device, message.Boot, message.Seq, message.ReceivedMs, payload);
                MergeEvent(message, position, utcMs, payload);
                Added.Add(message);
                break;
            default:
                session.Execute(
                    "INSERT INTO waves VALUES ($1, $2, $3, $4, $5, $6, $7)",
                    Next(Journal.Waves.Table, payload.Length), device, message.Boot, message.TimeMs, utcMs, message.ReceivedMs, payload);
                break;
        }
    }

    public void Reject(Message message)
    {
        long position = Next("rejected", payloadBytes: null);
        byte[] kept = message.Payload[..Math.Min(message.Payload.Length, RejectedBytesKept)];
        session.Execute(
            "INSERT INTO rejected VALUES ($1, $2, $3, $4, $5)", position, message.ReceivedMs, message.Topic.ToString(), message.Fault, kept);
        session.Execute("DELETE FROM rejected WHERE position <= $1", position - RejectedKept);
    }

    public void Save()
    {
        foreach ((string name, Tail tail) in _tails.Where(journal => journal.Value.Changed))
        {
            session.Execute("UPDATE journals SET last_position = $1, bytes = bytes + $2 WHERE name = $3", tail.Position, tail.AddedBytes, name);
        }
    }

    // A raising that comes after its clearing does not reopen the event.
    private void MergeEvent(Message alarm, long position, long utcMs, string payload) => session.Execute(
        """
        INSERT INTO events VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, NULL, NULL)
        ON CONFLICT (device, boot, kind, lead, number) DO UPDATE
        SET t_ms = excluded.t_ms, received_ms = excluded.received_ms, ongoing = excluded.ongoing, payload = excluded.payload
        WHERE events.ongoing = 1
        """,
        position, alarm.Topic.Device, alarm.Boot, alarm.Kind, alarm[Field.Lead] ?? NoLead, alarm[Field.Number],
        alarm.TimeMs, utcMs, alarm.ReceivedMs, alarm[Field.Active], payload);

    private long Next(string journal, int? payloadBytes)
    {
        Tail tail = _tails[journal];
        tail.Changed = true;
        tail.AddedBytes += (payloadBytes + Journal.RowOverheadBytes) ?? 0;
        return ++tail.Position;
    }

    private sealed class Tail
    {
        public long Position { get; set; }

        public long AddedBytes { get; set; }

        public bool Changed { get; set; }
    }
}
