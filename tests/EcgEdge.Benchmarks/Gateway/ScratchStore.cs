using EcgEdge.Gateway.Store;

namespace EcgEdge.Benchmarks.Gateway;

/// <summary>An empty store for one run.</summary>
internal sealed record ScratchStore(string Folder, string? PostgresUrl)
{
    public string[] Flags => PostgresUrl is null ? ["--data", Folder] : ["--store", PostgresUrl];

    public Database Open() => Database.OpenOrCreate(new StoreLocation(Folder, PostgresUrl is null ? null : new Uri(PostgresUrl)));

    public long Count(string table)
    {
        using Database database = Open();
        return database.Read(session => session.Number($"SELECT count(*) FROM {table}"))!.Value;
    }
}
