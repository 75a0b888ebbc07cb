using EcgEdge.Signal.Filtering;

namespace EcgEdge.Signal.Detection;

/// <summary>What the detector remembers of the last beats: when the next is due, and how clean they were.</summary>
internal sealed class BeatHistory
{
    public const int MostCounted = 8;

    /// <summary>The <see cref="NoisePeaks"/> that one large rejected peak leaves.</summary>
    public const int OneNoisePeak = 128;

    /// <summary>The interval assumed until there is one: 70 a minute.</summary>
    private const int UsualSamples = 214;

    private const int RhythmBeats = 3;

    /// <summary>Time since a beat is counted up to 16 s.</summary>
    private const int LongestSamples = 4000;

    public readonly ConfidentRhythm Confident = new();

    /// <summary>Beats since the last gap, up to <see cref="MostCounted"/>.</summary>
    public int Count;

    /// <summary>The last beat's sample, or the end of the last gap.</summary>
    public long LastAt;

    /// <summary>The same, passing over any beat that is far smaller than the rhythm's and of no known shape, as a lone P wave is.</summary>
    public long LastCredibleAt;
    public int LastSize;
    public int LastOdds;

    /// <summary>The last two intervals and the running mean, in samples.</summary>
    public int Interval;
    public int IntervalBefore;
    public int MeanInterval = UsualSamples;

    /// <summary>How far intervals have been from the mean, as a running mean of log ratios.</summary>
    public int Irregularity;

    /// <summary>A running mean of <see cref="Fixed.Mismatch"/> over the beats, which noise drives up.</summary>
    public int MeanMismatch;

    /// <summary>A fading count of rejected peaks that were as large as beats.</summary>
    public int NoisePeaks;

    /// <summary>The size of the largest peak rejected since the last beat.</summary>
    public int LargestRejected;

    /// <summary>The running mean size of beats in runs of three or more, or 0 before the first. A gap leaves it as it was.</summary>
    public int RhythmSize;

    private long _rhythmAt;
    private int _run;

    /// <summary>The last of the largest peaks rejected since the last beat, and how many like it came before at even intervals.</summary>
    private long _rejectedAt;
    private int _rejectedSize;
    private int _rejectedInterval;
    private int _rejectedRepeats;

    /// <summary>Whether the last three beats were confident and of known shapes. Noise hardly ever does that.</summary>
    public bool RhythmRuns => _run >= RhythmBeats;

    public int SamplesSince(long sample) => sample - LastAt > LongestSamples ? LongestSamples : (int)(sample - LastAt);

    /// <summary>The time since the last such run of beats, or since the last gap.</summary>
    public int SamplesSinceRhythm(long sample) => sample - _rhythmAt > LongestSamples ? LongestSamples : (int)(sample - _rhythmAt);

    public void Restart(long sample)
    {
        _rhythmAt = sample;
        LastAt = LastCredibleAt = sample;
        Confident.Restart(sample, UsualSamples);
        Count = _run = Irregularity = MeanMismatch = NoisePeaks = LargestRejected = LastSize = LastOdds = _rejectedSize = 0;
        Interval = IntervalBefore = MeanInterval = UsualSamples;
    }

    public void AddBeat(Peak peak, int fit)
    {
        if (Count > 0)
        {
            IntervalBefore = Interval;
            Interval = SamplesSince(peak.At);
            int offMean = Fixed.Abs(Fixed.Log(Interval) - Fixed.Log(MeanInterval));
            Irregularity += (Fixed.Min(offMean, Fixed.Octave) * 4 - Irregularity) / 8;
            MeanInterval += (Fixed.Min(Interval, Count == 1 ? 3 * UsualSamples : 2 * MeanInterval) - MeanInterval) / Count;
            MeanMismatch += (Fixed.Mismatch(fit) - MeanMismatch) / Count;
        }

        Count += Count < MostCounted ? 1 : 0;
        _run = peak.IsConfident && fit >= QrsTemplate.Familiar ? Fixed.Min(_run + 1, RhythmBeats) : 0;
        if (_run >= RhythmBeats)
        {
            _rhythmAt = peak.At;
            RhythmSize += RhythmSize == 0 ? peak.Size : (peak.Size - RhythmSize) / 8;
        }

        Confident.AddBeat(peak.At, peak.IsConfident);
        LastCredibleAt = fit >= QrsTemplate.Familiar || OverRhythm(peak.Size) > -3 * Fixed.Octave / 2 ? peak.At : LastCredibleAt;
        LastAt = peak.At;
        LastSize = peak.Size;
        LastOdds = peak.Odds;
        LargestRejected = _rejectedSize = 0;
        NoisePeaks -= (NoisePeaks + 7) / 8;
    }

    /// <summary>A peak's size against that of the last steady rhythm's beats, or 0 if there has been none.</summary>
    public int OverRhythm(int size) => RhythmSize == 0 ? 0 : size - RhythmSize;

    /// <summary>How many rejected peaks a peak carries on from, in size and in time. A rhythm that was never learned shows in that.</summary>
    public int RejectedRepeats(Peak peak)
    {
        const int Most = 6, Tolerance = Fixed.Octave / 6;
        if (Fixed.Abs(peak.Size - _rejectedSize) > Tolerance)
        {
            return 0;
        }

        long late = peak.At - _rejectedAt - _rejectedInterval;
        return 8 * late < _rejectedInterval && -8 * late < _rejectedInterval ? Fixed.Min(_rejectedRepeats + 1, Most) : 1;
    }

    public void AddRejected(Peak peak, bool asLargeAsABeat)
    {
        long since = peak.At - _rejectedAt;

        // A wide complex gives a peak for each flank.
        bool asLarge = peak.Size > _rejectedSize + (since < PeakClassifier.RefractorySamples ? Fixed.Octave / 2 : -Fixed.Octave / 4);
        if (asLarge || since > SignalHistory.Length)
        {
            _rejectedRepeats = RejectedRepeats(peak);
            _rejectedInterval = since > LongestSamples ? LongestSamples : (int)since;
            _rejectedAt = peak.At;
            _rejectedSize = peak.Size;
        }

        LargestRejected = Fixed.Max(LargestRejected, peak.Size);
        NoisePeaks += asLargeAsABeat ? (1024 - NoisePeaks) / 8 : 0;
    }
}
