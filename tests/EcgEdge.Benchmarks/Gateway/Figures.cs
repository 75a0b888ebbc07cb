using System.Globalization;

namespace EcgEdge.Benchmarks.Gateway;

internal static class Figures
{
    public static double Percentile(IEnumerable<double> values, double percent)
    {
        double[] sorted = [.. values.Order()];
        return Math.Round(sorted[(int)Math.Ceiling(percent / 100 * sorted.Length) - 1], 2);
    }

    /// <summary>A line of /proc/PID/status, such as VmRSS, in millions of bytes.</summary>
    public static double Megabytes(int processId, string key) => Math.Round(
        double.Parse(File.ReadLines($"/proc/{processId}/status").Single(line =>
            line.StartsWith(key + ":", StringComparison.Ordinal))[(key.Length + 1)..^2], CultureInfo.InvariantCulture) * 1024 / 1e6, 1);

    public static TimeSpan CpuTime(int processId)
    {
        using var process = System.Diagnostics.Process.GetProcessById(processId);
        return process.TotalProcessorTime;
    }
}
