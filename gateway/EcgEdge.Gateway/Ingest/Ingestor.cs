using System.Threading.Channels;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Monitoring;
using EcgEdge.Gateway.Store;
using EcgEdge.Gateway.Store.Writing;
using Prometheus;

namespace EcgEdge.Gateway.Ingest;

/// <summary>A bounded queue, and the thread that empties it into the store: all that arrives during one commit makes the next.</summary>
internal sealed class Ingestor(Database database, Telemetry telemetry)
{
    private const int Capacity = 4096;
    private const int RetryMs = 500;

    private readonly Channel<Message> _queue = Channel.CreateBounded<Message>(new BoundedChannelOptions(Capacity) { SingleReader = true });
    private volatile TaskCompletionSource _failing = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _closed;

    /// <summary>Raised after each commit, on the thread that writes. Handlers must not wait.</summary>
    public event Action<BatchResult>? Committed;

    public FaultState State { get; } = new("Writing to the store", telemetry.Logger);

    /// <summary>Completes when writing fails, so that no one waits on a store that is down.</summary>
    public Task Failing => _failing.Task;

    public Message Read(Topic topic, byte[] payload)
    {
        // An empty message is how MQTT deletes a retained one.
        Message message = payload.Length == 0 && topic.IsRetained ? new Message(topic, payload, Clock.NowMs) : MessageParser.Parse(topic, payload, Clock.NowMs);
        telemetry.Received(message);
        return message;
    }

    /// <summary>Takes a message if there is room for it now.</summary>
    public bool Offer(Message message)
    {
        bool taken = TryQueue(message);
        telemetry.Shed.Inc(taken ? 0 : 1);
        return taken;
    }

    /// <summary>Takes a message, and slows its sender while the store is busy. A failing store slows no one: alarms must still reach subscribers.</summary>
    public async ValueTask<bool> OfferAsync(Message message)
    {
        while (!TryQueue(message))
        {
            if (message.Topic.Type == MessageType.Wave || _closed || Failing.IsCompleted)
            {
                telemetry.Shed.Inc();
                return false;
            }

            await Task.Delay(5);
        }

        return true;
    }

    /// <summary>Stores messages until <see cref="Close"/> has been called and the queue is empty.</summary>
    public Task RunAsync() => Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public void Close()
    {
        _closed = true;
        _queue.Writer.TryComplete();
    }

    // The waveform is best effort, so it leaves half of the queue to the rest.
    private bool TryQueue(Message message) =>
        (message.Topic.Type != MessageType.Wave || _queue.Reader.Count < Capacity / 2) && _queue.Writer.TryWrite(message);

    private void Run()
    {
        List<Message> batch = [];
        while (_queue.Reader.WaitToReadAsync().AsTask().GetAwaiter().GetResult())
        {
            while (batch.Count < Capacity / 2 && _queue.Reader.TryRead(out Message? message))
            {
                batch.Add(message);
            }

            if (StoreUntilDone(batch) is not BatchResult result)
            {
                return;
            }

            telemetry.Stored.Inc(result.Added.Count);
            telemetry.Repeats.Inc(result.Repeats);
            batch.ForEach(message => message.Stored?.SetResult());
            Committed?.Invoke(result);
            batch.Clear();
        }
    }

    private BatchResult? StoreUntilDone(List<Message> batch)
    {
        while (true)
        {
            try
            {
                using Prometheus.ITimer timer = telemetry.CommitSeconds.NewTimer();
                BatchResult result = BatchWriter.Store(database, batch);
                if (State.Cause is not null)
                {
                    _failing = new(TaskCreationOptions.RunContinuationsAsynchronously);
                    State.Recover();
                }

                return result;
            }
            catch (Exception error)
            {
                State.Fail(error);
                _failing.TrySetResult();
                if (_closed)
                {
                    // None of it was acknowledged, so the devices still hold it.
                    return null;
                }

                Thread.Sleep(RetryMs);
            }
        }
    }
}
