namespace EcgEdge.Signal.Waves;

/// <summary>The two largest of some candidates, largest first. Only these are worth a network's time.</summary>
internal sealed class Shortlist
{
    private const int Capacity = 2;

    public readonly int[] Items = new int[Capacity];
    public readonly int[] Sizes = new int[Capacity];
    public int Count;

    public void Offer(int item, int size)
    {
        if (Count == Capacity && size <= Sizes[Capacity - 1])
        {
            return;
        }

        int place = Count < Capacity ? Count++ : Capacity - 1;
        for (; place > 0 && Sizes[place - 1] < size; place--)
        {
            Items[place] = Items[place - 1];
            Sizes[place] = Sizes[place - 1];
        }

        Items[place] = item;
        Sizes[place] = size;
    }

    /// <summary>Drops those under one part in <paramref name="divisor"/> of the largest.</summary>
    public void DropSmall(int divisor)
    {
        while (Count > 1 && Sizes[Count - 1] * divisor < Sizes[0])
        {
            Count--;
        }
    }
}
