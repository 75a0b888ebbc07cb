namespace EcgEdge.Signal.Networks;

/// <summary>A plain rule, from which training starts.</summary>
internal static class PWaveNetwork
{
    public static void Run(int[] x, int[] y)
    {
        y[0] = 2 * x[10] + x[17] - 160;
        y[1] = 0;
        y[2] = 0;
    }
}
