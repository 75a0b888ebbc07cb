using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace EcgEdge.Benchmarks.Host;

/// <summary>What a whole process used, from its start to its end. Linux only.</summary>
/// <param name="CpuSeconds">User and system time on all cores, to 10 ms.</param>
/// <param name="PeakBytes">The most resident memory that was seen, looking every 10 ms.</param>
internal sealed record ProcessCost(double CpuSeconds, long PeakBytes)
{
    private const double TicksPerSecond = 100;

    public static ProcessCost Of(string program, IEnumerable<string> arguments, string folder, string? wfdbPath = null)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["WFDB"] = wfdbPath;
        double before = ChildrenSeconds();
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(10))
        {
            peak = Math.Max(peak, PeakOf(process));
        }

        Task.WaitAll(output, error);
        return process.ExitCode == 0
            ? new ProcessCost(ChildrenSeconds() - before, peak)
            : throw new IOException($"{program} ended with status {process.ExitCode}: {error.Result}");
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (Exception ended) when (ended is InvalidOperationException or Win32Exception)
        {
            return 0;
        }
    }

    /// <summary>The time of all children that have ended: cutime and cstime, the 16th and 17th fields of stat.</summary>
    private static double ChildrenSeconds()
    {
        string stat = File.ReadAllText("/proc/self/stat");
        return stat[(stat.LastIndexOf(')') + 2)..].Split(' ')[13..15].Sum(ticks => long.Parse(ticks, CultureInfo.InvariantCulture)) / TicksPerSecond;
    }
}
