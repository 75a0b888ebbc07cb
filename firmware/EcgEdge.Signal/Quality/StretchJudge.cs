using EcgEdge.Signal.Detection;
using EcgEdge.Signal.Filtering;
using EcgEdge.Signal.Networks;

namespace EcgEdge.Signal.Quality;

/// <summary>Tells whether the last three seconds are a readable rhythm, noise, fibrillation or ventricular tachycardia.</summary>
/// <remarks>
/// One judgement covers all four, so that fibrillation is never first written off as noise. A readable ECG rests between
/// its beats. Fibrillation never rests, and swings evenly at 3 to 9 Hz. Noise does not rest either, but is broad or lumpy.
/// </remarks>
internal sealed class StretchJudge
{
    private const int Frames = 44;
    private const int FirstFrame = SignalHistory.FrameCount - Frames;

    /// <summary>The low-passed signal is read at every fourth value, 31 a second, over the same 2.8 s.</summary>
    private const int Step = 4;
    private const int First = SignalHistory.HalfLength - Frames * SignalHistory.HalfFrame + Step - 1;

    /// <summary>The mean log activity and roughness of the stretch.</summary>
    public int Activity;
    public int Roughness;

    private readonly SignalHistory _history;
    private readonly QrsDetector _detector;
    private readonly Evidence _evidence;
    private readonly int[] _features = new int[12];
    private int _halfPeriod;
    private int _level;
    private bool _wasClear;

    /// <summary>Running means over the last few beats.</summary>
    private int _odds;
    private int _normalMisfit;
    private int _bestMisfit;
    private int _widthMs;
    private int _sharpness;
    private int _rrMs = 800;
    private int _rrChange;
    private int _sizeChange;
    private int _baselineChange;
    private int _baseline;

    public StretchJudge(SignalHistory history, QrsDetector detector, Evidence evidence)
    {
        _history = history;
        _detector = detector;
        _evidence = evidence;
    }

    /// <summary>Whether the last beats were narrow, or kept their size to 15%, or their baseline to about a sixth of the QRS. Footsteps do none of these.</summary>
    public bool BeatsAreSolid => _widthMs < 120 || _sizeChange < 16 * 13 || _baselineChange < -16 * Fixed.Octave;

    /// <summary>Whether normal beats come at under 125 a minute. By looks alone such a rhythm cannot be told from a bundle branch block.</summary>
    public bool BeatsAreUnhurried => _rrMs > 480 && _odds > 2 * Evidence.Unit && _normalMisfit < 2 * Fixed.Octave && BeatsGoOn();

    public void OnBeat(Qrs qrs, Beat beat, int isoelectricMicrovolts)
    {
        int weight = beat.RrMs == Measurement.None ? 1 : 4;
        _odds += (qrs.Odds - _odds) / weight;
        _normalMisfit += (BeatTrail.Misfit(qrs.NormalFit) - _normalMisfit) / weight;
        _bestMisfit += (BeatTrail.Misfit(qrs.BestFit) - _bestMisfit) / weight;
        _widthMs += beat.QrsMs == Measurement.None ? 0 : (beat.QrsMs - _widthMs) / weight;
        _sharpness += (qrs.Sharpness - _sharpness) / weight;
        if (weight > 1)
        {
            int rrMs = Fixed.Min(beat.RrMs, 2000);
            _rrChange += (128 * Fixed.Abs(rrMs - _rrMs) / (rrMs + _rrMs) - _rrChange) / weight;
            _rrMs += (rrMs - _rrMs) / 3;

            // A heart's beats of one shape keep their size, and return to one level. Jolts that look like beats do neither.
            _sizeChange += (16 * Fixed.Abs(qrs.SizeChange) - _sizeChange) / 8;
            _baselineChange += (16 * Fixed.Clamp(Fixed.Log(Fixed.Abs(isoelectricMicrovolts - _baseline)) - qrs.Size, -3 * Fixed.Octave, 3 * Fixed.Octave) - _baselineChange) / 8;
        }

        _baseline = isoelectricMicrovolts;
    }

    /// <summary>Beats that are certain, of known shapes, not fast and not late leave nothing to judge.</summary>
    public bool IsPlainlyReadable()
    {
        BeatTrail trail = _detector.Trail;
        return _odds > 6 * Evidence.Unit && _bestMisfit < 2 * Fixed.Octave && trail.Clutter < BeatTrail.Cluttered
            && trail.HasSeenRhythm && trail.SamplesSinceRhythm(_history.End) < 2 * SignalHistory.Length
            && (_rrMs > 520 || (_widthMs < 110 && _normalMisfit < 2 * Fixed.Octave)) && BeatsGoOn();
    }

    /// <summary>After a clear verdict the next second may pass unjudged, if the beats go on and are not racing.</summary>
    public bool MayRest()
    {
        bool rest = _wasClear && _odds > 4 * Evidence.Unit && _rrMs > 400 && BeatsGoOn();
        _wasClear = false;
        return rest;
    }

    /// <summary>The first slice: how active and how rough the frames are, and how many of them rest.</summary>
    public void MeasureFrames()
    {
        short[] activity = _history.Activity, roughness = _history.Roughness;
        int sum = 0, rough = 0, most = 0;
        for (int i = FirstFrame; i < SignalHistory.FrameCount; i++)
        {
            int value = activity[i];
            sum += value;
            rough += roughness[i];
            most = value > most ? value : most;
        }

        int mean = sum / Frames, spread = 0, resting = 0, restLevel = most - 2 * Fixed.Octave;
        for (int i = FirstFrame; i < SignalHistory.FrameCount; i++)
        {
            int value = activity[i];
            spread += value > mean ? value - mean : mean - value;
            resting += value < restLevel ? 1 : 0;
        }

        Activity = mean;
        Roughness = rough / Frames;
        _features[0] = mean;
        _features[1] = most - mean;
        _features[2] = spread / Frames;
        _features[3] = resting;
        _features[4] = Roughness - mean;
    }

    /// <summary>The second slice: how large and how even the swings are, and their mean period.</summary>
    public void MeasureSwings()
    {
        short[] low = _history.Low;
        int level = low[First - Step], step = 0, steps = 1, bends = 1, largest = 0, sum = 0, swings = 1, trend = 8 * level;
        for (int k = First; k < SignalHistory.HalfLength; k += Step)
        {
            int next = low[k] - level;
            level += next;
            bends += next > step ? next - step : step - next;
            step = next;
            next = next < 0 ? -next : next;
            steps += next;
            largest = next > largest ? next : largest;

            // What is left of the level once a trend of about a quarter of a second is taken off.
            next = level - (trend >> 3);
            trend += next;
            swings += next < 0 ? -next : next;
            sum += level;
        }

        int logSteps = Fixed.Log(steps);
        _level = sum / (2 * Frames);
        _halfPeriod = Fixed.Clamp((int)(13L * swings / steps), 5, 32);
        _features[5] = logSteps - 6 * Fixed.Octave - Activity;
        _features[6] = Fixed.Log(bends) - logSteps;
        _features[7] = Fixed.Log(swings) - logSteps;
        _features[8] = Fixed.Log(largest) + 6 * Fixed.Octave - logSteps;
    }

    /// <summary>The last slice: how well the signal repeats, and the verdict.</summary>
    /// <returns>The log odds of noise, fibrillation and tachycardia against a readable rhythm.</returns>
    public int[] Weigh()
    {
        // A wave near a sine cancels against itself half a period on. A run of like beats repeats after one interval.
        short[] low = _history.Low;
        int half = _halfPeriod, period = Fixed.Clamp(_rrMs / 8, 20, 100), mean = _level;
        int leak = 1, change = 1, size = 1, drift = 1;
        for (int k = SignalHistory.HalfLength - 1; k > 110; k -= 5)
        {
            int level = low[k], step = level - low[k - Step];
            int sum = step + low[k - half] - low[k - half - Step], difference = step - low[k - period] + low[k - period - Step];
            size += step < 0 ? -step : step;
            leak += sum < 0 ? -sum : sum;
            change += difference < 0 ? -difference : difference;
            drift += level > mean ? level - mean : mean - level;
        }

        int logSize = Fixed.Log(size);
        _features[9] = Fixed.Log(leak) - logSize;
        _features[10] = Fixed.Log(change) - logSize;
        _features[11] = Fixed.Log(drift) - logSize;

        int[] x = _evidence.Inputs;
        System.Array.Copy(_features, x, _features.Length);
        BeatTrail trail = _detector.Trail;
        x[12] = _odds;
        x[13] = _normalMisfit;
        x[14] = _bestMisfit;
        x[15] = _widthMs;
        x[16] = _sharpness;
        x[17] = Fixed.Log(_rrMs);
        x[18] = _rrChange;
        x[19] = trail.Clutter;
        x[20] = trail.SamplesSince(_detector.JudgedUpTo());
        x[21] = (Fixed.Log(_detector.Thresholds.Integrated.Signal) >> 1) - Activity;
        x[22] = trail.MeanMisfit;
        x[23] = trail.SamplesSinceRhythm(_history.End) / 16;
        x[24] = trail.Sure.Doubt;
        x[25] = _sizeChange;
        x[26] = _baselineChange;
        int[] odds = _evidence.Weigh(Question.Stretch, _history.End - SignalHistory.Length / 2);
        _wasClear = odds[0] < -3 * Evidence.Unit && odds[1] < -4 * Evidence.Unit && odds[2] < -4 * Evidence.Unit;
        return odds;
    }

    private bool BeatsGoOn() => _detector.Trail.SamplesSince(_detector.JudgedUpTo()) < _detector.Trail.MeanInterval * 3 / 2;
}
