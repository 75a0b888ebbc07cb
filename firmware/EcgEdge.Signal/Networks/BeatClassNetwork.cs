namespace EcgEdge.Signal.Networks;

/// <summary>A plain rule, from which training starts.</summary>
internal static class BeatClassNetwork
{
    public static void Run(int[] x, int[] y)
    {
        y[0] = -x[23] - 20;
        y[1] = x[7] + x[8] - 250;
        y[2] = -64;
    }
}
