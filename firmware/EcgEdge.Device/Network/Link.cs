using System;
using System.Threading;

namespace EcgEdge.Device.Network;

/// <summary>Keeps the connection to the broker up, on a thread of its own, so that nothing that blocks can hold up sampling.</summary>
internal sealed class Link
{
    /// <summary>How long the thread sleeps when it is given nothing to send.</summary>
    public const int IdleMs = 250;

    private const string Will = "{\"v\":1,\"online\":0}";
    private const int FirstRetryMs = 500;
    private const int LongestRetryMs = 16_000;

    /// <summary>A connection that ends sooner than this counts as a failed try, so a link that flaps backs off too.</summary>
    private const int SteadyMs = 10_000;

    /// <summary>Longer than any message for a device. More is not worth the heap.</summary>
    private const int LongestPayload = 512;

    public readonly Topics Topics;
    public readonly Mailbox Incoming;
    public readonly Mailbox Outgoing;

    /// <summary>Counts the connections, and is 0 while there is none.</summary>
    public int Session;

    /// <summary>Why the last try failed or the last connection ended.</summary>
    public Exception? Failure;

    /// <summary>What ended the thread, which is a fault of the firmware and not of the network.</summary>
    public Exception? Crash;

    /// <summary>A last status has been queued.</summary>
    public bool SaidGoodbye;

    private readonly IMqttTransport _transport;
    private readonly IBoard _board;
    private readonly Random _jitter;
    private readonly AutoResetEvent _work = new(false);
    private Thread? _thread;
    private int _sessions;
    private int _deadSession;
    private int _retryMs = FirstRetryMs;
    private long _retryAtMs = long.MinValue;
    private long _connectedAtMs;
    private bool _stopping;

    public Link(Topics topics, IMqttTransport transport, IBoard board, int seed, int mailboxLength)
    {
        Topics = topics;
        _transport = transport;
        _board = board;
        _jitter = new Random(seed);
        Incoming = new Mailbox(mailboxLength);
        Outgoing = new Mailbox(mailboxLength);
    }

    public void Start()
    {
        _thread = new Thread(Work);
        _thread.Start();
    }

    /// <summary>Has the thread send what is queued and disconnect, and waits a while for that.</summary>
    public void Stop(int patienceMs)
    {
        _stopping = true;
        _work.Set();
        _thread!.Join(patienceMs);
    }

    /// <summary>Queues a message. The caller has seen that <see cref="Outgoing"/> has room.</summary>
    public void Send(string topic, string payload, bool retain)
    {
        Outgoing.Post(new Message(topic, payload, retain));
        _work.Set();
    }

    /// <summary>Gives up a connection that the transport believes in and that no longer answers.</summary>
    public void Abandon(int session) => _deadSession = session;

    /// <summary>One round of the thread's work: connects when that is due, and sends what is queued. It may block.</summary>
    public void Pump()
    {
        try
        {
            if (Session == 0)
            {
                if (!_stopping && _board.UptimeMs >= _retryAtMs)
                {
                    Connect();
                }
            }
            else if (Session == _deadSession || !_transport.IsConnected)
            {
                Close();
            }

            while (Outgoing.Count != 0)
            {
                Message message = Outgoing.Take();
                if (Session != 0)
                {
                    _transport.Publish(message.Topic, message.Payload, message.Retain);
                }
            }
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            Failure = failure;
            Close();
        }
    }

    private void Connect()
    {
        _transport.Connect(Topics.DeviceId, Topics.Status, Will, new[] { Topics.Ack, Topics.Config, Topics.Inject }, Receive);
        _connectedAtMs = _board.UptimeMs;
        Failure = null;
        Session = ++_sessions;
    }

    private void Close()
    {
        long nowMs = _board.UptimeMs;
        if (Session != 0 && nowMs - _connectedAtMs >= SteadyMs)
        {
            _retryMs = FirstRetryMs;
        }

        // A random part keeps a ward of devices from all returning at the same moment.
        Session = 0;
        _retryAtMs = nowMs + (_retryMs / 2) + _jitter.Next(_retryMs / 2);
        _retryMs = _retryMs >= LongestRetryMs / 2 ? LongestRetryMs : _retryMs * 2;
        try
        {
            _transport.Disconnect();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            Failure ??= failure;
        }
    }

    private void Receive(string topic, string payload) =>
        Incoming.Post(new Message(topic, payload.Length > LongestPayload ? payload.Substring(0, LongestPayload) : payload, retain: false));

    private void Work()
    {
        try
        {
            while (!_stopping)
            {
                Pump();
                _work.WaitOne(IdleMs, false);
            }

            Pump();
            if (!SaidGoodbye)
            {
                // A clean disconnection cancels the will, and would leave the device retained as online.
                Send(Topics.Status, Will, retain: true);
                Pump();
            }

            Close();
        }
        catch (Exception crash)
        {
            Crash = crash;
        }
    }
}
