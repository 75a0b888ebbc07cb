using System.Text;
using CsCheck;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Store;
using EcgEdge.Gateway.Store.Reading;
using EcgEdge.Gateway.Store.Writing;
using EcgEdge.Gateway.Tests.Rig;
using static EcgEdge.Gateway.Tests.Rig.Payloads;

namespace EcgEdge.Gateway.Tests.Store;

/// <summary>One set of tests, run on both databases. This file holds what is stored and acknowledged.</summary>
public abstract partial class StoreTests : IAsyncLifetime
{
    private Database? _database;

    private protected TempFolder Folder { get; } = new();

    private protected Database Database => _database!;

    private protected StoreLocation Location { get; private set; } = new("");

    private protected abstract string EngineName { get; }

    public async ValueTask InitializeAsync()
    {
        Location = await NewLocationAsync();
        _database = Database.OpenOrCreate(Location);
    }

    public ValueTask DisposeAsync()
    {
        _database?.Dispose();
        Folder.Dispose();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    [Fact]
    public void What_is_acknowledged_can_be_read_over_another_connection()
    {
        BatchResult result = Store([.. Beats(1, 2, 3), Alarm(1).As(MessageType.Alarm)]);

        Assert.Equal([new Ack("d1", 7, BeatSeq: 3, AlarmSeq: 1)], result.Acks);
        using Database other = Database.OpenExisting(Location);
        Assert.Equal([Beat(1), Beat(2), Beat(3)], other.Read(session => Journal.Beats.ReadAfter(session, 0, 10)).Select(entry => entry.Payload));
    }

    [Fact]
    public void A_repeat_is_acknowledged_again_and_not_stored()
    {
        Store(Beats(1, 2));

        BatchResult result = Store(Beats(1, 2, 2));

        Assert.Equal((2, 3), (result.Acks.Single().BeatSeq, result.Repeats));
        Assert.Equal([1, 2], JournalSeqs());
    }

    [Fact]
    public void Nothing_behind_a_gap_is_acknowledged_or_forwarded_until_the_gap_is_filled()
    {
        Assert.Equal(1, Store(Beats(1, 4, 3, 6, 3)).Acks.Single().BeatSeq);
        Assert.Equal([1], JournalSeqs());

        Assert.Equal(4, Store(Beats(2)).Acks.Single().BeatSeq);
        Assert.Equal([1, 2, 3, 4], JournalSeqs());
    }

    [Fact]
    public void A_gap_that_the_device_has_given_up_is_passed_and_what_waited_in_it_is_kept()
    {
        Store(Beats(1, 3, 9));

        Assert.Equal(9, Store(Beat(8, firstSeq: 8).As(MessageType.Beat)).Acks.Single().BeatSeq);
        Assert.Equal([1, 3, 8, 9], JournalSeqs());
        Assert.Equal(0, Count("waiting"));
    }

    [Fact]
    public void A_gap_that_stays_open_holds_the_rest_back_only_for_a_while_and_can_still_be_filled()
    {
        Store(Beats(1, 3, 4));

        Assert.Null(BatchWriter.ReleaseOverdue(Database, nowMs: 1000 + Sequencer.PatienceMs));
        Assert.Empty(BatchWriter.ReleaseOverdue(Database, nowMs: 1001 + Sequencer.PatienceMs)!.Acks);
        Assert.Equal([1, 3, 4], JournalSeqs());
        Assert.Equal(1, Store(Beats(3, 4)).Acks.Single().BeatSeq);
        Assert.Equal(4, Store(Beats(2)).Acks.Single().BeatSeq);
        Assert.Equal([1, 3, 4, 2], JournalSeqs());
    }

    [Fact]
    public void Boots_devices_and_the_two_streams_are_numbered_apart()
    {
        BatchResult result = Store(
            Beat(1).As(MessageType.Beat), Beat(1, boot: 8).As(MessageType.Beat), Beat(1).As(MessageType.Beat, "d2"), Alarm(2).As(MessageType.Alarm));

        Assert.Equal([new Ack("d1", 7, 1, 0), new Ack("d1", 8, 1, 0), new Ack("d2", 7, 1, 0)], result.Acks);
    }

    [Fact]
    public void A_malformed_message_is_kept_and_does_not_block_those_behind_it()
    {
        Message broken = Beat(2)[..^9].As(MessageType.Beat);
        Message binary = MessageParser.Parse(new Topic("d1", MessageType.Beat), [0, 0xFF, 0xFE], 1000);

        Assert.Equal(3, Store([.. Beats(1), broken, binary, .. Beats(3)]).Acks.Single().BeatSeq);
        Assert.Equal([1, 3], JournalSeqs());
        Assert.Equal([broken.Payload, binary.Payload], Database.Read(session =>
            session.Query("SELECT payload FROM rejected ORDER BY position", row => row.GetFieldValue<byte[]>(0))));
    }

    [Fact]
    public void A_message_of_a_later_version_is_not_acknowledged_so_the_device_keeps_it() =>
        Assert.Empty(Store(Beat(1).Replace("\"v\":1", "\"v\":2").As(MessageType.Beat)).Acks);

    [Fact]
    public void Only_the_latest_malformed_messages_are_kept()
    {
        Store([.. Enumerable.Repeat("?".As(MessageType.Beat), JournalAppender.RejectedKept + 5)]);

        Assert.Equal(JournalAppender.RejectedKept, Count("rejected"));
    }

    [Fact]
    public void A_batch_that_fails_leaves_nothing_behind_and_can_be_stored_again()
    {
        Message[] batch = [.. Beats(1, 2), Alarm(1).As(MessageType.Alarm)];
        Database.Write(session => session.RunScript("ALTER TABLE events RENAME TO broken"));

        Assert.ThrowsAny<System.Data.Common.DbException>(() => Store(batch));
        Assert.Empty(JournalSeqs());

        Database.Write(session => session.RunScript("ALTER TABLE broken RENAME TO events"));
        Assert.Equal(new Ack("d1", 7, 2, 1), Store(batch).Acks.Single());
        Assert.Equal([1, 2], JournalSeqs());
    }

    [Fact]
    public void In_any_order_and_with_any_repeats_the_ack_is_the_end_of_the_unbroken_run()
    {
        int boot = 0;
        Gen.Int[1, 12].Array[1, 6].Array[1, 10].Sample(
            batches =>
            {
                boot++;
                HashSet<int> sent = [];
                foreach (int[] batch in batches)
                {
                    sent.UnionWith(batch);
                    int[] run = [.. Enumerable.Range(1, 12).TakeWhile(sent.Contains)];
                    Assert.Equal(run.Length, Store([.. batch.Select(seq => Beat(seq, boot: boot).As(MessageType.Beat))]).Acks.Single().BeatSeq);
                    Assert.Equal(run, Database.Read(session =>
                        session.Query("SELECT seq FROM beats WHERE boot = $1 ORDER BY position", row => row.GetInt32(0), boot)));
                }
            },
            seed: "0N0XIzNsQ0O2", iter: 40, threads: 1);
    }

    [Fact]
    public void No_damaged_message_can_fail_its_batch_or_a_later_query()
    {
        (MessageType Type, string Payload)[] sound =
            [(MessageType.Beat, Beat(1)), (MessageType.Alarm, Alarm(1, 9000)),
                (MessageType.Wave, Wave(0, [1, -2, 3])), (MessageType.State, State), (MessageType.Status, Online)];
        byte[] damage = [.. "\"\\{}[],:-.e09 ntu"u8, 0, 0xC3, 0xFF];
        var random = new Random(1);
        List<Message> batch = [];
        for (int i = 0; i < 3000; i++)
        {
            (MessageType type, string payload) = sound[i % sound.Length];
            byte[] bytes = Encoding.UTF8.GetBytes(payload);
            bytes[random.Next(bytes.Length)] = damage[random.Next(damage.Length)];
            batch.Add(MessageParser.Parse(new Topic($"d{i}", type), bytes, 1000));
        }

        Store([.. batch]);

        Assert.InRange(batch.Count(message => message.Fault is null), 100, 1500);
        Database.Read(session =>
            DeviceQueries.After(session, "", 3000).Select(device => WaveQueries.Strip(session, device.Id, device.Boot, null, 100)).ToList());
        Assert.Equal(Count("events"), Database.Read(session => EventQueries.NewestFirst(session, null, false, long.MaxValue, 3000)).Count);
    }

    [Fact]
    public async Task Two_writers_with_the_same_messages_store_each_once_and_a_reader_at_the_end_misses_none()
    {
        using Database second = Database.OpenExisting(Location);
        Task writing = Task.WhenAll(new[] { Database, second }.Select((database, writer) => Task.Factory.StartNew(
            () =>
            {
                foreach (int[] seqs in Enumerable.Range(1, 300).Chunk(5 + writer))
                {
                    BatchWriter.Store(database, [.. Beats(seqs), .. seqs.Select(seq => Beat(seq).As(MessageType.Beat, $"own{writer}"))]);
                }
            },
            TaskCreationOptions.LongRunning)));

        List<JournalEntry> seen = [];
        await Wait.UntilAsync(
            () =>
            {
                bool done = writing.IsCompleted;
                seen.AddRange(Database.Read(session => Journal.Beats.ReadAfter(session, seen.LastOrDefault()?.Position ?? 0, 1000)));
                return done;
            },
            "both writers");

        await writing;
        Assert.Equal(Enumerable.Range(1, 900), seen.Select(entry => (int)entry.Position));
        Assert.All(seen.GroupBy(entry => entry.Topic.Device), device =>
            Assert.Equal(Enumerable.Range(1, 300).Select(seq => Beat(seq)), device.Select(entry => entry.Payload)));
    }

    private protected abstract Task<StoreLocation> NewLocationAsync();

    private BatchResult Store(params Message[] messages) => BatchWriter.Store(Database, messages);

    private long Count(string table) => Database.Read(session => session.Number($"SELECT count(*) FROM {table}"))!.Value;

    private List<int> JournalSeqs() => Database.Read(session => session.Query("SELECT seq FROM beats ORDER BY position", row => row.GetInt32(0)));
}
