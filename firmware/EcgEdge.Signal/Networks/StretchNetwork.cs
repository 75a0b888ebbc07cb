namespace EcgEdge.Signal.Networks;

/// <summary>A plain rule, from which training starts.</summary>
internal static class StretchNetwork
{
    public static void Run(int[] x, int[] y)
    {
        y[0] = x[19] - 600;
        y[1] = -512;
        y[2] = -512;
    }
}
