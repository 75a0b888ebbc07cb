namespace EcgEdge.Bench.Delineation;

/// <summary>A stretch in which a wavelet transform keeps its sign: one slope of a wave.</summary>
/// <param name="Start">Its first sample.</param>
/// <param name="Peak">Its largest sample.</param>
/// <param name="End">The sample after its last.</param>
/// <param name="Value">The transform at its peak.</param>
internal readonly record struct Lobe(int Start, int Peak, int End, float Value)
{
    public float Size => Math.Abs(Value);

    /// <summary>The lobes between two samples, the outermost cut short.</summary>
    public static List<Lobe> In(float[] transform, int from, int to)
    {
        var lobes = new List<Lobe>();
        to = Math.Min(to, transform.Length);
        for (int start = Math.Max(0, from), end; start < to; start = end)
        {
            int peak = start;
            for (end = start; end < to && transform[end] < 0 == transform[start] < 0; end++)
            {
                peak = Math.Abs(transform[end]) > Math.Abs(transform[peak]) ? end : peak;
            }

            lobes.Add(new Lobe(start, peak, end, transform[peak]));
        }

        return lobes;
    }

    /// <summary>The last sample, going one way from the peak, at which the lobe still has a share of its size.</summary>
    public int Edge(float[] transform, int direction, double share)
    {
        int index = Peak;
        while (index + direction >= Start && index + direction < End && Math.Abs(transform[index + direction]) >= share * Size)
        {
            index += direction;
        }

        return index;
    }
}

/// <summary>A wave's onset, peak and end, as samples.</summary>
internal readonly record struct Wave(int Onset, int Peak, int End);
