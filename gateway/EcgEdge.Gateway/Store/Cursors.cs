using EcgEdge.Gateway.Store.Sql;

namespace EcgEdge.Gateway.Store;

/// <summary>How far a destination is behind in one journal.</summary>
/// <param name="Pending">Stored, and not yet confirmed by the destination.</param>
/// <param name="OldestMs">When the oldest of those was received.</param>
/// <param name="Dropped">Deleted by a retention limit before the destination had them.</param>
internal sealed record Lag(long Pending, long? OldestMs, long Dropped);

/// <summary>For each destination and journal, the position up to which the destination has confirmed everything.</summary>
internal static class Cursors
{
    /// <summary>A new destination starts at the oldest message that is still stored.</summary>
    public static void Register(Database database, string destination) => database.Write(session =>
    {
        foreach (Journal journal in new[] { Journal.Alarms, Journal.Beats })
        {
            long start = (session.Number($"SELECT min(position) FROM {journal.Table}") - 1) ?? journal.LastPosition(session);
            session.Execute("INSERT INTO cursors VALUES ($1, $2, $3, 0) ON CONFLICT DO NOTHING", destination, journal.Table, start);
        }
    });

    public static long? Position(SqlSession session, string destination, Journal journal) =>
        session.Number("SELECT position FROM cursors WHERE destination = $1 AND journal = $2", destination, journal.Table);

    public static void Advance(SqlSession session, string destination, Journal journal, long position) =>
        session.Execute(
            "UPDATE cursors SET position = $3 WHERE destination = $1 AND journal = $2 AND position < $3", destination, journal.Table, position);

    public static Lag LagOf(SqlSession session, string destination, Journal journal)
    {
        long position = Position(session, destination, journal) ?? 0;
        return new Lag(
            journal.LastPosition(session) - position,
            journal.ReadAfter(session, position, 1).FirstOrDefault()?.ReceivedMs,
            session.Number("SELECT dropped FROM cursors WHERE destination = $1 AND journal = $2", destination, journal.Table) ?? 0);
    }
}
