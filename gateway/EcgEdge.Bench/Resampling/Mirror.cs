namespace EcgEdge.Bench.Resampling;

/// <summary>Continues a signal either way by its mirror images, which makes no step at a joint.</summary>
internal static class Mirror
{
    /// <summary>The sample of the signal that stands at any index.</summary>
    public static int Index(int index, int length)
    {
        int place = (index % (2 * length) + 2 * length) % (2 * length);
        return place < length ? place : 2 * length - 1 - place;
    }
}
