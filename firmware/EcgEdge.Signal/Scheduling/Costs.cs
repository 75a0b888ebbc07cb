using System.Runtime.CompilerServices;

namespace EcgEdge.Signal.Scheduling;

/// <summary>What the jobs cost, in IL instructions, as the device benchmark counts them. They are estimates; it holds their sum.</summary>
internal static class Costs
{
    /// <summary>A frame, and one while no mains is heard or listened for.</summary>
    public const int Frame = 3200;
    public const int QuietFrame = 1500;

    /// <summary>A job that finds little to do.</summary>
    public const int Brief = 700;

    /// <summary>A peak that is dropped, or that the normal template fits at once.</summary>
    public const int BriefMatch = 1400;

    /// <summary>Each of the two candidates for a P or T wave.</summary>
    public const int WaveCandidate = 1800;

    /// <summary>A beat that is normal by rule.</summary>
    public const int PlainClass = 3200;

    /// <summary>The most that any other job can cost.</summary>
    [MethodImpl(Compile.Inline)]
    public static int Most(Job job) => job switch
    {
        Job.MatchPeak => 3800,
        Job.ScreenPeak => 400,
        Job.ClassifyPeak => 5700,
        Job.DecidePeak => 2800,
        Job.SearchBack => 6600,
        Job.MeasureQrs => 7600,
        Job.MeasurePWave or Job.MeasureTWave => 2800 + 2 * WaveCandidate,
        Job.ClassifyBeat => 6000,
        Job.ReportBeat => 4000,
        Job.WatchSilence => 9000,
        Job.OpenWindow => 3800,
        Job.MeasureSwings => 5600,
        Job.ClassifyWindow => 7400,
        _ => 2000,
    };
}
