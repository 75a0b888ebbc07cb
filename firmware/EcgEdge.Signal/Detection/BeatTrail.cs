namespace EcgEdge.Signal.Detection;

/// <summary>What the detector remembers of the last beats: when the next is due, and how clean they were.</summary>
internal sealed class BeatTrail
{
    public const int MostCounted = 8;

    /// <summary>The <see cref="Clutter"/> that one large rejected peak leaves.</summary>
    public const int Cluttered = 128;

    /// <summary>The interval assumed until there is one: 70 a minute.</summary>
    private const int UsualSamples = 214;

    private const int RhythmBeats = 3;
    private const int SteadyBeats = 6;

    /// <summary>Time since a beat is counted up to 16 s.</summary>
    private const int LongestSamples = 4000;

    public readonly SureRhythm Sure = new();

    /// <summary>Beats since the last gap, up to <see cref="MostCounted"/>.</summary>
    public int Count;

    /// <summary>The last beat's sample, or the end of the last gap.</summary>
    public long LastAt;
    public int LastSize;
    public int LastOdds;

    /// <summary>The last two intervals and the running mean, in samples.</summary>
    public int Interval;
    public int IntervalBefore;
    public int MeanInterval = UsualSamples;

    /// <summary>How far intervals have been from the mean, as a running mean of log ratios.</summary>
    public int Irregularity;

    /// <summary>A running mean of <see cref="Misfit"/> over the beats, which noise drives up.</summary>
    public int MeanMisfit;

    /// <summary>A fading count of rejected peaks that were as large as beats.</summary>
    public int Clutter;

    /// <summary>The size of the largest peak rejected since the last beat.</summary>
    public int LargestRejected;

    /// <summary>Whether three sure beats of known shapes have ever come in a row. Noise hardly ever does that.</summary>
    public bool HasSeenRhythm;

    /// <summary>The last beat that ended a run of six, which even rhythmic movement does not imitate.</summary>
    public long SteadyAt;

    private long _rhythmAt;
    private int _run;

    /// <summary>Whether the last three beats were such a run.</summary>
    public bool RhythmRuns => _run >= RhythmBeats;

    /// <summary>Spreads correlations near 1 apart: 0 for the same shape, 6 octaves for an unrelated one.</summary>
    public static int Misfit(int correlation) => Fixed.Log(Shape.Alike + 16 - correlation) - 4 * Fixed.Octave;

    public int SamplesSince(long sample) => sample - LastAt > LongestSamples ? LongestSamples : (int)(sample - LastAt);

    /// <summary>The time since the last such run of beats, or since the last gap.</summary>
    public int SamplesSinceRhythm(long sample) => sample - _rhythmAt > LongestSamples ? LongestSamples : (int)(sample - _rhythmAt);

    public void Restart(long sample)
    {
        _rhythmAt = sample;
        LastAt = sample;
        Sure.Restart(sample, UsualSamples);
        Count = _run = Irregularity = MeanMisfit = Clutter = LargestRejected = LastSize = LastOdds = 0;
        Interval = IntervalBefore = MeanInterval = UsualSamples;
    }

    public void AddBeat(Peak peak, int fit)
    {
        if (Count > 0)
        {
            IntervalBefore = Interval;
            Interval = SamplesSince(peak.At);
            Irregularity += (Fixed.Min(Fixed.Abs(Fixed.Log(Interval) - Fixed.Log(MeanInterval)), Fixed.Octave) * 4 - Irregularity) / 8;
            MeanInterval += (Fixed.Min(Interval, Count == 1 ? 3 * UsualSamples : 2 * MeanInterval) - MeanInterval) / Count;
            MeanMisfit += (Misfit(fit) - MeanMisfit) / Count;
        }

        Count += Count < MostCounted ? 1 : 0;
        _run = peak.IsSure && fit >= Shape.Familiar ? Fixed.Min(_run + 1, SteadyBeats) : 0;
        SteadyAt = _run == SteadyBeats ? peak.At : SteadyAt;
        if (_run >= RhythmBeats)
        {
            _rhythmAt = peak.At;
            HasSeenRhythm = true;
        }

        Sure.AddBeat(peak.At, peak.IsSure);
        LastAt = peak.At;
        LastSize = peak.Size;
        LastOdds = peak.Odds;
        LargestRejected = 0;
        Clutter -= (Clutter + 7) / 8;
    }

    public void AddRejected(Peak peak, bool asLargeAsABeat)
    {
        LargestRejected = Fixed.Max(LargestRejected, peak.Size);
        Clutter += asLargeAsABeat ? (1024 - Clutter) / 8 : 0;
    }
}
