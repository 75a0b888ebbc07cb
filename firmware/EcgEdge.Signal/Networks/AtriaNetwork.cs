namespace EcgEdge.Signal.Networks;

/// <summary>A plain rule, from which training starts.</summary>
internal static class AtriaNetwork
{
    public static void Run(int[] x, int[] y)
    {
        y[0] = -x[7] - 200;
    }
}
