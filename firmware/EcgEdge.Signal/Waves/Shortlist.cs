using System.Runtime.CompilerServices;

namespace EcgEdge.Signal.Waves;

/// <summary>The two largest of some candidates, largest first. Only these are worth a network's time.</summary>
internal sealed class Shortlist
{
    private const int Capacity = 2;

    public readonly int[] Items = new int[Capacity];
    public int Count;

    private readonly int[] _sizes = new int[Capacity];

    [MethodImpl(Compile.Inline)]
    public void Offer(int item, int size)
    {
        if (Count == Capacity && size <= _sizes[Capacity - 1])
        {
            return;
        }

        int place = Count < Capacity ? Count++ : Capacity - 1;
        for (; place > 0 && _sizes[place - 1] < size; place--)
        {
            Items[place] = Items[place - 1];
            _sizes[place] = _sizes[place - 1];
        }

        Items[place] = item;
        _sizes[place] = size;
    }

    /// <summary>The size at a place in the list, in 1/64 of the largest.</summary>
    [MethodImpl(Compile.Inline)]
    public int ShareOfLargest(int place) => 64 * _sizes[place] / (_sizes[0] + 1);

    /// <summary>Drops those under one part in <paramref name="divisor"/> of the largest.</summary>
    [MethodImpl(Compile.Inline)]
    public void DropSmall(int divisor)
    {
        while (Count > 1 && _sizes[Count - 1] * divisor < _sizes[0])
        {
            Count--;
        }
    }
}
