namespace EcgEdge.Device.Delivery;

/// <summary>Says which message of a numbered stream to send next, until the gateway has acknowledged them all.</summary>
/// <remarks>
/// When an ack is overdue only the oldest message is sent again, and the rest follow once that is answered.
/// So a gateway that is down costs one repeat every few seconds, while new messages still reach the broker's other clients.
/// </remarks>
internal sealed class SendWindow
{
    public const int Nothing = -1;

    private const int AckTimeoutMs = 2000;
    private const int RepeatMs = 4000;

    /// <summary>The number of the oldest message that is held.</summary>
    public int FirstSeq = 1;

    /// <summary>How many of the held messages, from the oldest, are on their way.</summary>
    private int _inFlight;
    private int _highestSentSeq;
    private int _probeSeq;
    private long _overdueAtMs;

    /// <summary>The place in the queue, from its oldest, of the message to send now, or <see cref="Nothing"/>.</summary>
    /// <param name="sendable">How many messages, from the oldest, may be sent.</param>
    /// <param name="nowMs">The board's clock.</param>
    public int Due(int sendable, long nowMs)
    {
        if (_inFlight != 0 && nowMs >= _overdueAtMs)
        {
            return 0;
        }

        return _inFlight < sendable ? _inFlight : Nothing;
    }

    public void OnSent(int index, long nowMs)
    {
        if (index < _inFlight)
        {
            _probeSeq = FirstSeq;
            _overdueAtMs = nowMs + RepeatMs;
            return;
        }

        if (_inFlight++ == 0)
        {
            _overdueAtMs = nowMs + AckTimeoutMs;
        }

        if (FirstSeq + index > _highestSentSeq)
        {
            _highestSentSeq = FirstSeq + index;
        }
    }

    /// <summary>Takes an ack, and returns how many messages it frees. An ack of what was never sent frees none.</summary>
    public int OnAck(long seq, long nowMs)
    {
        if (seq > _highestSentSeq)
        {
            return 0;
        }

        if (_probeSeq != 0 && seq >= _probeSeq)
        {
            Rewind();
        }

        if (seq < FirstSeq)
        {
            return 0;
        }

        int freed = (int)seq - FirstSeq + 1;
        Release(freed);
        _overdueAtMs = nowMs + AckTimeoutMs;
        return freed;
    }

    /// <summary>The oldest messages are no longer held.</summary>
    public void Release(int count)
    {
        FirstSeq += count;
        _inFlight = _inFlight > count ? _inFlight - count : 0;
    }

    /// <summary>Takes all that was sent and not acknowledged as lost.</summary>
    public void Rewind()
    {
        _inFlight = 0;
        _probeSeq = 0;
    }
}
