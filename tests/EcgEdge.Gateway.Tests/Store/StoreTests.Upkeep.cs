using EcgEdge.Gateway.Access;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Store;
using EcgEdge.Gateway.Store.Reading;
using EcgEdge.Gateway.Store.Sql;
using EcgEdge.Gateway.Store.Writing;
using EcgEdge.Gateway.Tests.Rig;
using EcgEdge.Records;
using static EcgEdge.Gateway.Tests.Rig.Payloads;

namespace EcgEdge.Gateway.Tests.Store;

// Retention, backup, and stores of other versions.
public abstract partial class StoreTests
{
    public static TheoryData<int> Versions => [.. Enumerable.Range(1, Schema.Version)];

    [Fact]
    public void The_age_limit_waits_for_a_destination()
    {
        Cursors.Register(Database, "up");
        Store([.. Beats(1, 2, 3), Beat(4).As(MessageType.Beat, receivedMs: 9000)]);
        Database.Write(session => Cursors.Advance(session, "up", Journal.Beats, 2));
        var retention = new Retention(Database, TimeSpan.FromSeconds(5), maxBytes: null, ["up"]);

        Assert.Empty(Trim(retention));
        Assert.Equal([3, 4], JournalSeqs());

        Database.Write(session => Cursors.Advance(session, "up", Journal.Beats, 4));
        Assert.Empty(Trim(retention));
        Assert.Equal([4], JournalSeqs());
    }

    [Fact]
    public void The_size_limit_says_what_it_deleted_unforwarded_and_leaves_alarms()
    {
        Cursors.Register(Database, "up");
        Store([Alarm(1).As(MessageType.Alarm), .. Beats(Enumerable.Range(1, 1000))]);
        Database.Write(session => Cursors.Advance(session, "up", Journal.Beats, 100));

        List<Unforwarded> told = Trim(new Retention(Database, maxAge: null, maxBytes: 100_000, ["up"]));

        List<int> kept = JournalSeqs();
        Assert.InRange(kept.Count, 290, 310);
        Assert.Equal(Enumerable.Range(1001 - kept.Count, kept.Count), kept);
        Assert.Equal(900 - kept.Count, told.Sum(lost => lost.Count));
        Assert.Equal(new Lag(kept.Count, 1000, 900 - kept.Count), Database.Read(session => Cursors.LagOf(session, "up", Journal.Beats)));
        Assert.Equal(1, Count("alarms"));
    }

    [Fact]
    public void A_deleted_beat_is_still_known_for_a_repeat_and_an_event_stays_while_it_goes_on()
    {
        Store([.. Beats(1, 2), Alarm(1, endMs: 9000).As(MessageType.Alarm), Alarm(2, kind: "af").As(MessageType.Alarm)]);
        var retention = new Retention(Database, TimeSpan.FromSeconds(5), maxBytes: null, []);
        Trim(retention);

        Assert.Equal(2, Store(Beats(2)).Acks.Single().BeatSeq);
        Assert.Empty(JournalSeqs());
        Assert.Equal("af", Assert.Single(Events()).Alarm.Text("kind"));

        Store(Beat(1, boot: 8).As(MessageType.Beat));
        Trim(retention);
        Assert.Empty(Events());
    }

    [Fact]
    public async Task A_backup_taken_during_writes_is_one_moment_that_a_gateway_can_go_on_from()
    {
        AccountTable.Add(Database, new Account("ann", Role.Viewer, "hash"));
        Store(Beats(Enumerable.Range(1, 3000)));
        using var stop = new CancellationTokenSource();
        Task writing = Task.Factory.StartNew(
            () =>
            {
                for (int seq = 3001; !stop.IsCancellationRequested; seq++)
                {
                    Store(Beats(seq));
                }
            },
            TaskCreationOptions.LongRunning);

        Backup.Write(Location, Folder["copy"], default);
        await stop.CancelAsync();
        await writing;

        Assert.Equal([SqliteEngine.FileName], Directory.GetFileSystemEntries(Folder["copy"]).Select(Path.GetFileName));
        using Database copy = Database.OpenExisting(new(Folder["copy"]));
        int stored = copy.Read(session => Journal.Beats.ReadAfter(session, 0, int.MaxValue)).Count;
        Assert.InRange(stored, 3000, int.MaxValue);
        Assert.Equal(stored, BatchWriter.Store(copy, Beats(1)).Acks.Single().BeatSeq);
        Assert.Single(BatchWriter.Store(copy, Beats(stored + 1)).Added);
        Assert.Equal("ann", Assert.Single(AccountTable.All(copy)).Name);
        Assert.Contains("already holds a store", Assert.Throws<InputException>(() => Backup.Write(Location, Folder["copy"], default)).Message);
    }

    [Fact]
    public void A_store_from_a_newer_version_is_refused()
    {
        Database.Write(session => session.RunScript("UPDATE schema_version SET version = 99"));

        Assert.Contains("from a newer EcgEdge (schema 99", Assert.Throws<InputException>(() => Database.OpenOrCreate(Location)).Message);
    }

    [Fact]
    public async Task Another_programs_database_is_left_alone()
    {
        StoreLocation foreign = await LoadAsync("CREATE TABLE recipes (name TEXT)");

        Assert.Contains("another program's tables", Assert.Throws<InputException>(() => Database.OpenOrCreate(foreign)).Message);
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task The_dump_of_each_released_version_opens_with_its_data_and_todays_tables(int version)
    {
        string dump =
            File.ReadAllText(Path.Combine(Repository.Root, "tests", "EcgEdge.Gateway.Tests", "Store", "Dumps", $"v{version}.{EngineName}.sql"));

        using Database old = Database.OpenExisting(await LoadAsync(dump));

        Assert.Equal(Layout(Database), Layout(old));
        Assert.Equal(new Ack("d1", 7, 4, 2), BatchWriter.Store(old, Beats(3)).Acks.Single());
        Assert.Equal([1000, 2000, 3000, 4000], old.Read(session => BeatQueries.InRange(session, "d1", default).Select(beat => beat.TimeMs).ToList()));
        Assert.Equal("ann", old.Read(session => EventQueries.InRange(session, "d1", default).Single()).AcknowledgedBy);
        Assert.Equal([2, 4, 6], old.Read(session => WaveQueries.Strip(session, "d1", 7, 0, 12)).SamplesUv);
        Assert.Equal(61, old.Read(session => DeviceQueries.Find(session, "d1"))!.State!.Value.Number("hr_bpm"));
        Assert.Equal(4, old.Read(session => Cursors.LagOf(session, "mqtt://127.0.0.1:1", Journal.Beats)).Pending);
        Assert.True(Secrets.Matches(AccountTable.All(old).Single().SecretHash, "a test password"));
    }

    /// <summary>The tables, columns and indexes, as the database itself describes them.</summary>
    private protected abstract string LayoutQuery { get; }

    private static List<Unforwarded> Trim(Retention retention)
    {
        List<Unforwarded> told = [];
        while (retention.DeleteSlice(nowMs: 10_000) is List<Unforwarded> slice)
        {
            told.AddRange(slice);
        }

        return told;
    }

    private List<string> Layout(Database database) => database.Read(session => session.Query(LayoutQuery, row => row.GetString(0)));

    private async Task<StoreLocation> LoadAsync(string script)
    {
        StoreLocation location = await NewLocationAsync();
        location.CreateFolder();
        using SqlSession session = location.CreateEngine().Connect();
        session.RunScript(script);
        return location;
    }
}
