using EcgEdge.Signal;

namespace EcgEdge.Training.Lessons;

/// <summary>A labelled beat. Its points are in milliseconds from R, and null where they are not labelled.</summary>
internal sealed record TrueBeat(double RMs, BeatClass Class)
{
    public double? POnset { get; init; }

    public double? PEnd { get; init; }

    /// <summary>True where the lack of a P label means that there is no P wave.</summary>
    public bool LacksP { get; init; }

    public double? QrsOnset { get; init; }

    public double? QrsEnd { get; init; }

    public double? TEnd { get; init; }
}

/// <summary>What a stretch of signal is known to be.</summary>
internal enum Condition
{
    /// <summary>A readable rhythm that is none of the others.</summary>
    Plain,
    AtrialFibrillation,

    /// <summary>Readable and not ventricular, but not known to be atrial fibrillation or to be free of it.</summary>
    Readable,
    Noise,

    /// <summary>Noisy, and perhaps still readable.</summary>
    Doubtful,
    Fibrillation,
    Flutter,
    Tachycardia,
    Unknown,
}

/// <summary>One lead at 250 samples a second, with what is known about it.</summary>
/// <param name="Name">The record and lead, and how it was altered.</param>
/// <param name="HeldOut">Whether it is kept out of the fit, to show how well that carries over.</param>
/// <param name="Microvolts">The signal.</param>
/// <param name="Beats">In order of time.</param>
/// <param name="Changes">The conditions in order of time, the first at 0.</param>
internal sealed record Lesson(string Name, bool HeldOut, int[] Microvolts, TrueBeat[] Beats, (double Ms, Condition Condition)[] Changes)
{
    /// <summary>How much each of its examples counts.</summary>
    public double Weight { get; init; } = 1;

    public double Ms => Microvolts.Length * (double)EcgAnalyzer.SampleMs;

    public TrueBeat? BeatNear(double ms, double withinMs)
    {
        int after = FirstBeatFrom(ms);
        return Beats[Math.Max(after - 1, 0)..Math.Min(after + 1, Beats.Length)]
            .Where(beat => Math.Abs(beat.RMs - ms) <= withinMs).MinBy(beat => Math.Abs(beat.RMs - ms));
    }

    public int FirstBeatFrom(double ms)
    {
        int low = 0;
        for (int high = Beats.Length; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = Beats[middle].RMs < ms ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    public Condition ConditionAt(double ms) => Changes[Math.Max(Array.FindLastIndex(Changes, change => change.Ms <= ms), 0)].Condition;

    /// <summary>The condition that holds from one time to another, or unknown if it changes.</summary>
    public Condition ConditionOver(double fromMs, double toMs)
    {
        Condition first = ConditionAt(fromMs);
        return Changes.Any(change => change.Ms > fromMs && change.Ms < toMs && change.Condition != first) ? Condition.Unknown : first;
    }
}
