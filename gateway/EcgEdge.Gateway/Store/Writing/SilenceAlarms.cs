using System.Text;
using System.Text.Json;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Store.Sql;

namespace EcgEdge.Gateway.Store.Writing;

/// <summary>Raises <c>device_silent</c> for a device that has stopped sending, and clears it when the device is back.</summary>
/// <remarks>It judges by the store, so gateways that share one agree, and each silence is raised once.</remarks>
internal static class SilenceAlarms
{
    public const string Kind = "device_silent";

    /// <summary>Medium, like a lead that is off: the heart is not being watched.</summary>
    private const int Priority = 2;

    /// <summary>Stores the alarms that are due, and returns them.</summary>
    /// <param name="database">The store.</param>
    /// <param name="nowMs">The time.</param>
    /// <param name="heardBeforeMs">A device last heard before this time is silent.</param>
    public static List<Message> Update(Database database, long nowMs, long heardBeforeMs) =>
        database.Read(session => Changes(session, heardBeforeMs)).Count == 0 ? [] : database.Write(session =>
        {
            var journals = new JournalAppender(session);
            foreach (Change change in Changes(session, heardBeforeMs))
            {
                BootRow own = BootRow.Load(session, change.Device, Message.GatewayBoot);
                Message alarm = Compose(session, change, ++own.Settled(MessageType.Alarm), nowMs);
                journals.Append(alarm, own.UtcOf(alarm));
                own.Save(session);
                session.Execute(
                    "UPDATE devices SET silent_since_ms = $1 WHERE id = $2", change.SilentSinceMs is null ? change.SeenMs : null, change.Device);
            }

            journals.Save();
            return journals.Added;
        });

    /// <summary>True for such an alarm, which comes back from an outside broker or is forwarded by another gateway.</summary>
    public static bool IsOne(Topic topic, byte[] payload) =>
        topic.Type == MessageType.Alarm && MessageParser.Parse(topic, payload, 0) is { Kind: Kind } alarm && alarm[Field.Boot] == Message.GatewayBoot;

    private static List<Change> Changes(SqlSession session, long heardBeforeMs) => session.Query(
        """
        SELECT d.id, b.seen_ms, d.silent_since_ms FROM devices d CROSS JOIN boots b
        WHERE b.device = d.id AND b.boot = d.boot
          AND (b.seen_ms <> d.silent_since_ms OR (d.silent_since_ms IS NULL AND b.stopped = 0 AND b.seen_ms < $1))
        """,
        row => new Change(row.GetString(0), row.GetInt64(1), row.NumberOrNull(2)),
        heardBeforeMs);

    // Raisings and clearings alternate, so the event's number follows from the message's.
    private static Message Compose(SqlSession session, Change change, long seq, long nowMs)
    {
        long number = (seq + 1) / 2;
        long raisedMs = session.Query(
            "SELECT payload FROM events WHERE device = $1 AND boot = $2 AND kind = $3 AND lead = $4 AND number = $5",
            row => JsonElement.Parse(row.GetString(0)).Number("raised_ms"),
            change.Device, Message.GatewayBoot, Kind, JournalAppender.NoLead, number).FirstOrDefault() ?? nowMs;
        long startMs = change.SilentSinceMs ?? change.SeenMs;
        long endMs = Math.Max(startMs, change.SeenMs);
        string phase = change.SilentSinceMs is null
            ? "\"active\":1"
            : $"\"active\":0,\"end_ms\":{endMs},\"duration_ms\":{endMs - startMs}";
        string json = $$"""
            {"v":1,"boot":{{Message.GatewayBoot}},"seq":{{seq}},"first_seq":{{seq}},"kind":"{{Kind}}","priority":{{Priority}},"number":{{number}},
            "start_ms":{{startMs}},"raised_ms":{{raisedMs}},{{phase}},"utc_ms":{{startMs}},"injected":0}
            """.ReplaceLineEndings("");
        return MessageParser.Parse(new Topic(change.Device, MessageType.Alarm), Encoding.ASCII.GetBytes(json), nowMs);
    }

    private sealed record Change(string Device, long SeenMs, long? SilentSinceMs);
}
