using EcgEdge.Signal.Filtering;
using EcgEdge.Signal.Networks;

namespace EcgEdge.Signal.Detection;

/// <summary>Gives the odds that a peak is a beat. Pan and Tompkins's rules settle the plain cases; a network weighs the rest.</summary>
internal sealed class PeakJudge
{
    /// <summary>The odds of a peak that the rules alone have settled.</summary>
    public const int Certain = 8 * Evidence.Unit;

    /// <summary>Odds of 20 to 1.</summary>
    public const int Sure = 3 * Evidence.Unit;

    /// <summary>The ventricles cannot fire twice within 200 ms.</summary>
    public const int RefractorySamples = 50;

    /// <summary>Up to 360 ms after a beat, a peak with under half its slope is taken for its T wave.</summary>
    private const int TWaveSamples = 90;

    /// <summary>A P wave peaks within 280 ms of its R.</summary>
    private const int PWaveSamples = 70;

    /// <summary>A correlation of 0.98, and a quarter of recent verdicts unsure.</summary>
    private const int ImageFit = 1004;
    private const int ImageDoubt = 256;

    /// <summary>A jolt is blunter than this <see cref="Peak.Sharpness"/>, and a spike rougher than this for its size.</summary>
    private const int BluntestQrs = -114;
    private const int RoughestQrs = 290;

    /// <summary>The network's inputs that the rules read too.</summary>
    private const int Prominence = 6;
    private const int Roughness = 10;
    private const int CornerFit = 37;

    private readonly SignalHistory _history;
    private readonly Thresholds _thresholds;
    private readonly ShapeBank _shapes;
    private readonly BeatTrail _trail;
    private readonly Evidence _evidence;

    public PeakJudge(SignalHistory history, Thresholds thresholds, ShapeBank shapes, BeatTrail trail, Evidence evidence)
    {
        _history = history;
        _thresholds = thresholds;
        _shapes = shapes;
        _trail = trail;
        _evidence = evidence;
    }

    public bool LooksLikeTWave(Peak peak) =>
        _trail.Count > 0 && peak.At - _trail.LastAt < TWaveSamples && peak.Size < _trail.LastSize - Fixed.Octave;

    /// <summary>Whether the oldest peak passes every rule, has a familiar shape and size, and has no rival.</summary>
    public bool IsPlainBeat(PeakQueue peaks)
    {
        Peak peak = peaks.Items[0];
        int soonest = 2 * _trail.MeanInterval / 3;
        if (_shapes.EstablishedFit < Shape.Familiar || Fixed.Abs(_shapes.EstablishedSize) >= Fixed.Octave / 2
            || _trail.Count < BeatTrail.MostCounted || !_thresholds.PassesFirst(peak) || LooksLikeTWave(peak))
        {
            return false;
        }

        // Amid clutter, or early, only the very image of the normal beat will do.
        if ((_trail.Clutter >= BeatTrail.Cluttered || peak.At - _trail.LastAt <= soonest)
            && (_shapes.NormalFit < ImageFit || Fixed.Abs(_shapes.EstablishedSize) >= Fixed.Octave / 3 || _trail.Sure.Doubt > ImageDoubt))
        {
            return false;
        }

        Peak? rival = Rival(peaks, Fixed.Clamp(soonest, RefractorySamples, TWaveSamples));
        return rival == null || rival.Size < peak.Size - Fixed.Octave;
    }

    /// <summary>Weighs the oldest peak, which has been matched against the shapes.</summary>
    public int Odds(PeakQueue peaks)
    {
        Peak peak = peaks.Items[0];
        Peak? rival = Rival(peaks, TWaveSamples);
        int[] x = _evidence.Inputs;
        DescribeSize(x, peak);
        DescribeShape(x, peak);
        DescribeTiming(x, peak);
        DescribeRival(x, peak, rival);
        int odds = Fixed.Clamp(_evidence.Weigh(Question.Beat, peak.At)[0], -Certain, Certain);
        return IsTallP(peak, rival, x) ? odds - Sure : odds < Sure && IsUnmistakable(peak, rival, x) ? Sure : odds;
    }

    /// <summary>The largest of the peaks so soon after the oldest that the two are unlikely both to be beats.</summary>
    private static Peak? Rival(PeakQueue peaks, int withinSamples)
    {
        Peak? rival = null;
        for (int i = 1; i < peaks.Count && peaks.Items[i].At - peaks.Items[0].At < withinSamples; i++)
        {
            if (rival == null || peaks.Items[i].Energy > rival.Energy)
            {
                rival = peaks.Items[i];
            }
        }

        return rival;
    }

    private static int Distance(int log, int samples) => Fixed.Abs(log - Fixed.Log(samples));

    /// <summary>Whether a peak is just ahead of one as large and far more like the normal QRS. Taken for a beat a few times, it would be learned as one.</summary>
    private bool IsTallP(Peak peak, Peak? rival, int[] x) =>
        rival != null && _trail.HasSeenRhythm && rival.At - peak.At < PWaveSamples && _trail.MeanInterval > 2 * PWaveSamples
        && rival.Size > peak.Size - Fixed.Octave / 4 && _shapes.Fine.Fit > x[CornerFit] + 32;

    /// <summary>Whether a peak, alone on a quiet line, is a QRS whatever the network makes of its size.</summary>
    /// <remarks>The network compares sizes with what has been learned, which is wrong after a false start or a change of amplitude.</remarks>
    private bool IsUnmistakable(Peak peak, Peak? rival, int[] x)
    {
        if (_shapes.Normal == null || (rival != null && rival.Size > peak.Size - Fixed.Octave) || peak.At - _trail.LastAt < TWaveSamples)
        {
            return false;
        }

        // The normal QRS at a lower amplitude, or, while there is no rhythm, a sharp peak that towers over what was learned.
        return _shapes.NormalFit >= Shape.Same
            ? _trail.HasSeenRhythm && x[Prominence] > 2 * Fixed.Octave && peak.Size < _shapes.Normal.Size - Fixed.Octave
                && Fixed.Abs(peak.Sharpness - _shapes.Normal.Sharpness) < Fixed.Octave / 8
            : _shapes.Normal.SureCount < 3 && x[Prominence] > 3 * Fixed.Octave && peak.Size > _shapes.Normal.Size + Fixed.Octave
                && peak.Sharpness > BluntestQrs && x[Roughness] < RoughestQrs;
    }

    /// <summary>How large the peak is, against the beats, the noise and its surroundings.</summary>
    private void DescribeSize(int[] x, Peak peak)
    {
        bool learned = _thresholds.Integrated.Signal > 0;
        x[0] = peak.Size;
        x[1] = learned ? peak.Size - (Fixed.Log(_thresholds.Integrated.Signal) >> 1) : 0;
        x[2] = learned ? Fixed.Log(peak.Height) - Fixed.Log(_thresholds.Band.Signal) : 0;
        x[3] = learned ? peak.Size - (Fixed.Log(_thresholds.Integrated.Noise) >> 1) : 0;
        x[4] = _trail.Count > 0 ? peak.Size - _trail.LastSize : 0;
        x[5] = Fixed.Min(peak.Size - _trail.LargestRejected, 3 * Fixed.Octave);

        // The activity of the three frames on either side, and the mean of the second before.
        short[] activity = _history.Activity, roughness = _history.Roughness;
        int index = _history.IndexOf(peak.At);
        int frame = Fixed.Clamp((index + 24) / SignalHistory.FrameSamples, 18, SignalHistory.FrameCount - 5);
        int first = Fixed.Clamp(_history.FirstFrame() + 2, frame - 16, frame);
        int sum = activity[frame + 4];
        for (int i = first; i < frame - 1; i++)
        {
            sum += activity[i];
        }

        x[Prominence] = peak.Size - sum / Fixed.Max(frame - first, 1);
        x[7] = peak.Size - Fixed.Min(activity[frame - 2], activity[frame - 3]);
        x[8] = peak.Size - Fixed.Min(activity[frame + 2], activity[frame + 3]);
        x[9] = peak.Size - Fixed.Max(activity[frame + 3], activity[frame + 4]);

        // A spike or a burst of muscle noise is rougher than a QRS; movement is smoother.
        frame = (index + 8) / SignalHistory.FrameSamples;
        x[Roughness] = Fixed.Max(roughness[frame - 1], roughness[frame]) - peak.Size;
        x[11] = Fixed.Min(roughness[frame - 3], roughness[frame + 2]) - peak.Size;
    }

    /// <summary>How much the peak looks like a QRS, and like this person's.</summary>
    private void DescribeShape(int[] x, Peak peak)
    {
        Shape? normal = _shapes.Normal;
        x[12] = peak.Sharpness;
        x[13] = normal == null ? 0 : peak.Sharpness - normal.Sharpness;
        x[14] = BeatTrail.Misfit(_shapes.NormalFit);
        x[15] = BeatTrail.Misfit(_shapes.EstablishedFit);
        x[16] = BeatTrail.Misfit(_shapes.BestFit);
        x[17] = Fixed.Abs(_shapes.EstablishedSize);
        x[18] = _trail.MeanMisfit;
        x[19] = _trail.Clutter;

        // A QRS returns to the level it left; a moving electrode does not. A wide beat has more bulk than slope.
        short[] low = _history.Low;
        int k = (_history.IndexOf(peak.At) + SignalHistory.LowLag) >> 1;
        int before = low[k - 12], after = low[k + 12];
        x[20] = Fixed.Log(Fixed.Abs(after - before) + peak.Height / 8) - peak.Size;
        x[21] = Fixed.Log(Fixed.Abs(low[k] - (before + after) / 2) + peak.Height / 8) - peak.Size;
        x[22] = Fixed.Log(Fixed.Abs(before - low[k - 20]) + Fixed.Abs(before - low[k - 16]) + peak.Height / 8) - peak.Size;
        x[23] = Fixed.Log(Fixed.Abs(low[k + 44] - before) + peak.Height / 8) - peak.Size;

        FineShape fine = _shapes.Fine;
        fine.Compare(peak, normal != null && normal.Upward);
        x[CornerFit] = fine.Fit;
        x[38] = fine.Gain;
        x[39] = Fixed.Abs(fine.Gain);
        x[40] = normal == null ? 0 : peak.Size - normal.Size;
    }

    /// <summary>Whether a beat was due.</summary>
    private void DescribeTiming(int[] x, Peak peak)
    {
        BeatTrail trail = _trail;
        int mean = Fixed.Log(trail.MeanInterval);
        int since = trail.Count > 0 ? Fixed.Log(trail.SamplesSince(peak.At)) : mean;
        x[24] = since;
        x[25] = since - mean;
        x[26] = Fixed.Min(Fixed.Abs(since - mean), Fixed.Abs(since - mean - Fixed.Octave) + 8);
        x[27] = Fixed.Min(Distance(since, trail.Interval), Distance(since, trail.IntervalBefore));

        // If the last beat was false or early, the one before it still keeps time.
        int sinceTwo = trail.SamplesSince(peak.At) + trail.Interval;
        x[28] = trail.Count > 1 ? Fixed.Min(Distance(mean, sinceTwo), Distance(mean + Fixed.Octave, sinceTwo)) : 0;
        x[29] = trail.Irregularity;
        x[30] = trail.LastOdds;
        x[31] = trail.Count;

        int phase = trail.Sure.Phase(peak.At);
        x[41] = Fixed.Min(phase, 6 * 64);
        x[42] = SureRhythm.OffBeat(phase);
        x[43] = since + 4 * Fixed.Octave - Fixed.Log(trail.Sure.Interval);
        x[44] = trail.Sure.Irregularity;
        x[45] = trail.Sure.Doubt;
    }

    /// <summary>Whether the next peak has the better claim to be the beat.</summary>
    private void DescribeRival(int[] x, Peak peak, Peak? rival)
    {
        FineShape fine = _shapes.Fine;
        if (rival != null)
        {
            fine.Compare(rival, _shapes.Normal != null && _shapes.Normal.Upward);
        }

        x[32] = rival == null ? -3 * Fixed.Octave : rival.Size - peak.Size;
        x[33] = rival == null ? TWaveSamples : (int)(rival.At - peak.At);
        x[34] = rival == null ? 0 : fine.Fit;
        x[46] = rival == null ? 3 * Fixed.Octave : Fixed.Abs(fine.Gain);
        x[35] = rival == null ? -Fixed.Octave / 2 : rival.Sharpness - peak.Sharpness;
        x[36] = rival == null ? 64 : SureRhythm.OffBeat(_trail.Sure.Phase(rival.At));
    }
}
