using EcgEdge.Gateway.Hosting;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Monitoring;
using EcgEdge.Gateway.Store;
using EcgEdge.Gateway.Store.Writing;
using EcgEdge.Gateway.Tests.Rig;
using Microsoft.Extensions.Logging.Abstractions;

namespace EcgEdge.Gateway.Tests.Hosting;

public class SilenceWatchTests
{
    /// <summary>The device is last heard at second 100, and the gateway is away or failing from second 110.</summary>
    [Theory]
    [InlineData(0, 0, 131)]
    [InlineData(10, 0, 131)]
    [InlineData(600, 0, 741)]
    [InlineData(0, 5, 145)]
    public void Silence_counts_only_while_the_gateway_is_there_to_hear(int awaySeconds, int failingSeconds, int raisedAtSecond)
    {
        using var folder = new TempFolder();
        using Database database = Database.OpenOrCreate(new(folder.Path));
        BatchWriter.Store(database, [Payloads.State.As(MessageType.State, receivedMs: 100_000)]);
        var broker = new FaultState("The broker", NullLogger.Instance);
        var watch = new SilenceWatch(database, TimeSpan.FromSeconds(30), [broker]);

        int second = Enumerable.Range(50, 60).Concat(Enumerable.Range(110 + awaySeconds, 100)).First(second =>
        {
            broker.Recover();
            if (second >= 110 && second < 110 + failingSeconds)
            {
                broker.Fail(new IOException());
            }

            return watch.Round(second * 1000L).Count > 0;
        });

        Assert.Equal(raisedAtSecond, second);
    }
}
