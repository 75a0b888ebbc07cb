using EcgEdge.Gateway.Store;
using EcgEdge.Gateway.Store.Sql;

namespace EcgEdge.Gateway.Tests.Store;

public sealed class SqliteStoreTests : StoreTests
{
    private protected override string EngineName => "sqlite";

    private protected override string LayoutQuery => "SELECT sql FROM sqlite_master WHERE sql IS NOT NULL ORDER BY name";

    [Fact]
    public void Each_commit_is_synced_to_the_disk() => Assert.Equal(2, Database.Write(session => session.Number("PRAGMA synchronous")));

    [Fact]
    public void A_file_that_is_no_database_is_named_in_the_error()
    {
        File.WriteAllText(Folder[SqliteEngine.FileName], new string('x', 5000));

        Assert.Contains(
            $"{SqliteEngine.FileName}: SQLite Error 26", Assert.Throws<IOException>(() => Database.OpenOrCreate(new(Folder.Path))).Message);
    }

    private protected override Task<StoreLocation> NewLocationAsync() => Task.FromResult(new StoreLocation(Folder[Guid.NewGuid().ToString()]));
}
