namespace EcgEdge.Signal.Networks;

/// <summary>A plain rule, from which training starts.</summary>
internal static class BeatNetwork
{
    public static void Run(int[] x, int[] y)
    {
        y[0] = x[25] < -70 && x[4] < -64 || x[32] > 32 && x[33] < 50 || x[6] < 32 || x[12] < -130 ? -256 : 4 * (x[1] + 70);
    }
}
