using System.Buffers.Text;
using System.Diagnostics;
using EcgEdge.Testing.Processes;

namespace EcgEdge.Benchmarks.Gateway;

/// <summary>Devices send QoS 1 beats as fast as a window allows, and one client subscribes to them all.</summary>
/// <remarks>With Mosquitto a beat counts once the subscriber has it. With the gateway it must also have been acknowledged as stored.</remarks>
internal static class PeakBenchmark
{
    private const int Devices = 50;
    private const int Window = 128;
    private const int Rounds = 3;

    public static async Task<object> RunAsync(ScratchStore store, int seconds)
    {
        // With its default limits Mosquitto would wait for the subscriber after 20 messages, and drop after 1,000.
        using Mosquitto mosquitto = await Mosquitto.StartAsync("max_inflight_messages 0", "max_queued_messages 0");
        using GatewayProcess gateway = await GatewayProcess.StartAsync([.. store.Flags, "--max-packet-rate", "1000000"]);
        TimeSpan round = TimeSpan.FromSeconds(seconds) / (2 * Rounds);
        List<double> relayed = [];
        List<double> stored = [];

        // They take turns, so that other work on the machine falls on both. Round 0 warms up.
        for (int turn = 0; turn <= Rounds; turn++)
        {
            relayed.Add(await RateAsync(mosquitto.Port, turn, needsAck: false, round));
            stored.Add(await RateAsync(gateway.MqttPort, turn, needsAck: true, round));
        }

        (double relayRate, double storeRate) = (Figures.Percentile(relayed.Skip(1), 50), Figures.Percentile(stored.Skip(1), 50));
        return new { MosquittoRelayedPerSecond = (int)relayRate, GatewayDurablePerSecond = (int)storeRate, Ratio = Math.Round(storeRate / relayRate, 2) };
    }

    private static async Task<double> RateAsync(int port, int turn, bool needsAck, TimeSpan length)
    {
        long[] seen = new long[Devices];
        long[] acked = new long[Devices];
        using var progress = new AutoResetEvent(false);
        using LeanClient subscriber = await LeanClient.ConnectAsync(port, $"watch{turn}", ["ecgedge/+/beat"], (topic, _) =>
        {
            if (Utf8Parser.TryParse(topic["ecgedge/".Length..], out int number, out int _)
                && number / Devices == turn && ++seen[number % Devices] % (Window / 4) == 0)
            {
                progress.Set();
            }
        });
        LeanClient[] clients = await Task.WhenAll(Enumerable.Range(0, Devices).Select(index =>
            LeanClient.ConnectAsync(port, $"{(turn * Devices) + index}", [$"ecgedge/{(turn * Devices) + index}/ack"], (_, payload) =>
            {
                acked[index] = Traffic.Read(payload, "\"beat_seq\":"u8);
                progress.Set();
            })));

        long Done(int index) => needsAck ? Math.Min(seen[index], acked[index]) : seen[index];
        double Send()
        {
            long[] sent = new long[Devices];
            var clock = Stopwatch.StartNew();
            for (; clock.Elapsed < length; progress.WaitOne(5))
            {
                for (int index = 0; index < Devices; index++)
                {
                    byte[] topic = LeanClient.Text($"ecgedge/{(turn * Devices) + index}/beat");
                    for (long done = Done(index); sent[index] < done + Window;)
                    {
                        clients[index].Publish(topic, Traffic.Beat(++sent[index], done + 1), atLeastOnce: true);
                    }

                    clients[index].Flush();
                }
            }

            return Enumerable.Range(0, Devices).Sum(Done) / clock.Elapsed.TotalSeconds;
        }

        double rate = await Task.Factory.StartNew(Send, TaskCreationOptions.LongRunning);

        // Lets the backlog drain before the other's turn.
        await Task.Delay(1000);
        Array.ForEach(clients, client => client.Dispose());
        return rate;
    }
}
