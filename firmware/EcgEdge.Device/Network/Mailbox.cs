namespace EcgEdge.Device.Network;

/// <summary>A short queue between two threads. Neither ever waits for the other's work.</summary>
internal sealed class Mailbox
{
    public readonly int Capacity;

    /// <summary>May be read without the lock: it is only stale in the direction that is safe for the reader.</summary>
    public int Count;

    private readonly Message?[] _slots;
    private int _oldest;

    public Mailbox(int capacity)
    {
        Capacity = capacity;
        _slots = new Message?[capacity];
    }

    /// <summary>Drops the message when there is no room.</summary>
    public void Post(Message message)
    {
        lock (_slots)
        {
            if (Count < Capacity)
            {
                _slots[(_oldest + Count) % Capacity] = message;
                Count++;
            }
        }
    }

    /// <summary>For the one reader, when <see cref="Count"/> is not 0.</summary>
    public Message Take()
    {
        lock (_slots)
        {
            Message message = _slots[_oldest]!;
            _slots[_oldest] = null;
            _oldest = (_oldest + 1) % Capacity;
            Count--;
            return message;
        }
    }
}
