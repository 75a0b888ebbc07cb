using EcgEdge.Device.Delivery;
using EcgEdge.Device.Messages;
using EcgEdge.Device.Sampling;

namespace EcgEdge.Device.Network;

/// <summary>Gives each message that arrives to the part that it is for.</summary>
internal sealed class Downlink
{
    /// <summary>When anything last arrived.</summary>
    public long HeardAtMs;

    /// <summary>Asks for <see cref="GatewayUtcMs"/>.</summary>
    public bool WantsUtc = true;

    /// <summary>The gateway's clock in the latest ack, until it is taken; else 0.</summary>
    public long GatewayUtcMs;

    /// <summary>When that ack was read.</summary>
    public long GatewayUtcAtMs;

    private readonly Link _link;
    private readonly int _boot;
    private readonly Outbox _outbox;
    private readonly Injection _injection;
    private readonly Configuration _configuration;

    public Downlink(Link link, int boot, Outbox outbox, Injection injection, Configuration configuration)
    {
        _link = link;
        _boot = boot;
        _outbox = outbox;
        _injection = injection;
        _configuration = configuration;
    }

    /// <summary>Takes two acks at most, or one message of another sort. Returns whether a config is now in hand.</summary>
    public bool Receive(long nowMs)
    {
        HeardAtMs = nowMs;
        Topics topics = _link.Topics;
        for (int taken = 0; taken < 2 && _link.Incoming.Count != 0; taken++)
        {
            Message message = _link.Incoming.Take();
            if (message.Topic == topics.Ack)
            {
                TakeAck(message.Payload, nowMs);
                continue;
            }

            if (message.Topic == topics.Inject)
            {
                _injection.Receive(message.Payload, nowMs);
            }
            else if (message.Topic == topics.Config && message.Payload.Length != 0)
            {
                // An empty one is how a retained config is deleted.
                _configuration.Begin(message.Payload);
            }

            break;
        }

        return _configuration.Reading;
    }

    private void TakeAck(string payload, long nowMs)
    {
        if (Ack.Read(payload, Ack.Boot) != _boot)
        {
            return;
        }

        if (_outbox.Beats.Count != 0)
        {
            _outbox.Beats.Acknowledge(Ack.Read(payload, Ack.BeatSeq), nowMs);
        }

        if (_outbox.Alarms.Count != 0)
        {
            _outbox.Alarms.Acknowledge(Ack.Read(payload, Ack.AlarmSeq), nowMs);
        }

        if (WantsUtc)
        {
            GatewayUtcMs = Ack.Read(payload, Ack.UtcMs);
            GatewayUtcAtMs = nowMs;
            WantsUtc = GatewayUtcMs <= 0;
        }
    }
}
