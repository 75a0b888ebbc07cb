using EcgEdge.Gateway.Ingest;
using EcgEdge.Gateway.Monitoring;
using EcgEdge.Gateway.Store;
using EcgEdge.Gateway.Tests.Rig;
using Microsoft.Extensions.Logging.Abstractions;

namespace EcgEdge.Gateway.Tests.Ingest;

public class IngestorTests
{
    [Fact]
    public async Task A_commit_that_hangs_counts_as_a_fault_and_what_was_taken_is_stored_before_the_end()
    {
        using var folder = new TempFolder();
        using Database database = Database.OpenOrCreate(new(folder.Path));
        var ingestor = new Ingestor(database, new Telemetry(NullLogger.Instance));
        long acked = 0;
        ingestor.Committed += result => acked = result.Acks.Single().BeatSeq;
        Task running = ingestor.RunAsync();
        int sent = 0;

        database.Write(_ => Wait.UntilAsync(() => ingestor.Offer(Payloads.Beats(++sent)[0]) && ingestor.State.Cause is not null, "the fault").Wait());
        ingestor.Close();
        await running;

        Assert.Equal(sent, acked);
        Assert.Null(ingestor.State.Cause);
    }
}
