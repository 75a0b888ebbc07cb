namespace EcgEdge.Benchmarks.Firmware;

/// <summary>What the instrumented firmware counts into. Each load context has its own.</summary>
public static class Meter
{
    /// <summary>The instructions executed so far, by method.</summary>
    internal static long[] Counts { get; set; } = [];

    public static void Add(int method, int instructions) => Counts[method] += instructions;
}
