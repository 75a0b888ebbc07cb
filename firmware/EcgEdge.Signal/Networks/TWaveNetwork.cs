namespace EcgEdge.Signal.Networks;

/// <summary>A plain rule, from which training starts.</summary>
internal static class TWaveNetwork
{
    public static void Run(int[] x, int[] y)
    {
        y[0] = x[11] + x[13] / 4 - x[17] + x[14];
        y[1] = 4 * x[7];
    }
}
