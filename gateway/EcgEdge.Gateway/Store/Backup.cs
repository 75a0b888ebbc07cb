using EcgEdge.Gateway.Store.Sql;
using EcgEdge.Records;

namespace EcgEdge.Gateway.Store;

/// <summary>Copies one moment of a store, of either kind, into a new data folder while gateways go on writing.</summary>
internal static class Backup
{
    public static string Write(StoreLocation from, string folder)
    {
        string target = new SqliteEngine(folder).Name;
        if (File.Exists(target) || File.Exists(target + "-wal"))
        {
            throw new InputException($"{folder} already holds a store. Back up into a new folder.");
        }

        using Database source = Database.OpenExisting(from);
        new StoreLocation(folder).CreateFolder();

        // The copy gets its name only when it is whole.
        var draft = new StoreLocation(Path.Combine(folder, $"partial-{Guid.NewGuid():N}"));
        try
        {
            using (Database copy = Database.OpenOrCreate(draft))
            using (SqlSession snapshot = source.Engine.Connect())
            {
                snapshot.BeginSnapshot();
                foreach (string table in copy.Read(session => session.Query(copy.Engine.ListTables, row => row.GetString(0))))
                {
                    CopyTable(snapshot, copy, table);
                }

                // Closing would do this too, but would not say if it failed.
                copy.Read(session => session.Number("PRAGMA wal_checkpoint(TRUNCATE)"));
            }

            File.Move(draft.CreateEngine().Name, target);
            return target;
        }
        finally
        {
            if (Directory.Exists(draft.Folder))
            {
                Directory.Delete(draft.Folder, recursive: true);
            }
        }
    }

    private static void CopyTable(SqlSession snapshot, Database copy, string table)
    {
        const int RowsForEachCommit = 10_000;
        copy.Write(session => session.RunScript($"DELETE FROM {table}"));
        foreach (object[][] rows in snapshot.ReadTable(table).Chunk(RowsForEachCommit))
        {
            string insert = $"INSERT INTO {table} VALUES ({string.Join(", ", rows[0].Select((_, column) => $"${column + 1}"))})";
            copy.Write(session => Array.ForEach(rows, row => session.Execute(insert, row)));
        }
    }
}
