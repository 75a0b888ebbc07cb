namespace EcgEdge.Signal.Networks;

/// <summary>A plain rule, from which training starts.</summary>
internal static class QrsEndNetwork
{
    public static void Run(int[] x, int[] y)
    {
        y[0] = 4 * x[2] * 4;
    }
}
