using System.Diagnostics;
using System.Text.Json;
using System.Threading.Channels;
using EcgEdge.Device.Messages;
using EcgEdge.Device.Network;
using EcgEdge.Records;
using MQTTnet;

namespace EcgEdge.Bench.Simulation;

/// <summary>Streams a recording to a device, no faster than the device makes room, and repeats what it has not taken.</summary>
internal sealed class Injector(Broker broker, string deviceId)
{
    /// <summary>A board has room for four messages between two frames, and acks need some of it.</summary>
    private const int BlocksInFlight = 2;

    private static readonly TimeSpan RepeatAfter = TimeSpan.FromSeconds(1);

    private readonly Topics _topics = new(deviceId);
    private readonly int _run = Random.Shared.Next(1, int.MaxValue);
    private readonly Channel<Reply> _replies = Channel.CreateBounded<Reply>(new BoundedChannelOptions(16) { FullMode = BoundedChannelFullMode.DropOldest });
    private int? _boot;

    /// <summary>How long the device may say nothing.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>Returns once the device has analysed the last sample.</summary>
    /// <param name="recording">It stays the caller's.</param>
    /// <param name="started">Gets the device's boot id and the time in that boot of the recording's first sample.</param>
    /// <param name="cancellation">Ends the stream, after which the device returns to its chip by itself.</param>
    /// <exception cref="IOException">The device refused, fell silent or gave up.</exception>
    public async Task RunAsync(Recording recording, Action<int, long> started, CancellationToken cancellation)
    {
        using IEnumerator<Block> blocks = Blocks(recording).GetEnumerator();
        using IMqttClient client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += arrived =>
        {
            if (Parse(arrived.ApplicationMessage.ConvertPayloadToString()) is Reply reply && reply.Run == _run)
            {
                _replies.Writer.TryWrite(reply);
            }

            return Task.CompletedTask;
        };

        // The first block is read before the device is disturbed, so that a bad file stops no monitoring.
        List<Block> held = blocks.MoveNext() ? [blocks.Current] : throw new InputException($"{recording.Name}: holds no samples.");
        await broker.ConnectAsync(client, new MqttClientOptionsBuilder().WithClientId($"ecgedge-inject-{_run}"), [_topics.InjectAck], cancellation);

        var opening = new Block(0, [], Last: false);
        await SendAsync(client, opening, cancellation);
        Reply reply = await HearAsync(() => SendAsync(client, opening, cancellation), cancellation);
        started(reply.Boot, reply.StartMs);

        long sent = 0;
        var sinceProgress = Stopwatch.StartNew();
        for (; reply.State == "running"; reply = await HearAsync(() => SendAsync(client, opening, cancellation), cancellation))
        {
            if (held.RemoveAll(block => block.End <= reply.Next) > 0 || sent <= reply.Next)
            {
                sinceProgress.Restart();
            }
            else if (sinceProgress.Elapsed > RepeatAfter)
            {
                sent = reply.Next;
                sinceProgress.Restart();
            }

            while (held.Count < BlocksInFlight && blocks.MoveNext())
            {
                held.Add(blocks.Current);
            }

            foreach (Block block in held.Where(block => block.Offset >= sent && block.End <= reply.Next + reply.Room))
            {
                await SendAsync(client, block, cancellation);
                sent = block.End;
            }
        }

        await client.DisconnectAsync(cancellationToken: cancellation);
    }

    private static IEnumerable<Block> Blocks(Recording recording)
    {
        Block? waiting = null;
        foreach (byte[] counts in ChipCounts.Of(recording).Chunk(2 * InjectedBlock.MostSamples))
        {
            if (waiting is not null)
            {
                yield return waiting;
            }

            waiting = new Block(waiting?.End ?? 0, counts, Last: false);
        }

        if (waiting is not null)
        {
            yield return waiting with { Last = true };
        }
    }

    private static Reply? Parse(string? payload)
    {
        try
        {
            return JsonSerializer.Deserialize<Reply>(payload ?? "", Reply.Naming);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private async Task SendAsync(IMqttClient client, Block block, CancellationToken cancellation)
    {
        if (!client.IsConnected)
        {
            throw new IOException($"{broker} closed the connection. May this user publish to {_topics.Inject}?");
        }

        string payload = $$"""{"v":1,"run":{{_run}},"offset":{{block.Offset}},"last":{{(block.Last ? 1 : 0)}},"samples":"{{Convert.ToBase64String(block.Counts)}}"}""";
        await client.PublishStringAsync(_topics.Inject, payload, cancellationToken: cancellation);
    }

    /// <summary>The device's next reply, for which it is prompted each second.</summary>
    private async Task<Reply> HearAsync(Func<Task> prompt, CancellationToken cancellation)
    {
        for (var silence = Stopwatch.StartNew(); silence.Elapsed < Patience; await prompt())
        {
            using var wait = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            wait.CancelAfter(RepeatAfter);
            try
            {
                Reply reply = await _replies.Reader.ReadAsync(wait.Token);
                return reply.State switch
                {
                    "running" or "done" => Check(reply),
                    "not_allowed" => throw new IOException($"device {deviceId} does not allow injection. Set allow_inject in its own settings."),
                    "busy" => throw new IOException($"device {deviceId} is taking another recording."),
                    _ => throw new IOException($"device {deviceId} gave up the recording, because no samples reached it for 5 s."),
                };
            }
            catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
            {
                // Time to prompt.
            }
        }

        throw new IOException($"device {deviceId} does not answer on {broker}.");
    }

    /// <summary>A prompt would open the run anew on a device that has restarted.</summary>
    private Reply Check(Reply reply) =>
        (_boot ??= reply.Boot) == reply.Boot ? reply : throw new IOException($"device {deviceId} restarted during the recording.");

    private sealed record Block(long Offset, byte[] Counts, bool Last)
    {
        public long End => Offset + (Counts.Length / 2);
    }

    private sealed record Reply(int Boot, long Run, string? State, long StartMs, long Next, int Room)
    {
        public static readonly JsonSerializerOptions Naming = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };
    }
}
