using EcgEdge.Signal.Filtering;
using EcgEdge.Signal.Networks;

namespace EcgEdge.Signal.Quality;

/// <summary>Raises and ends <see cref="EpisodeKind.Unreadable"/> episodes, and names their cause.</summary>
internal sealed class QualityMonitor
{
    /// <summary>The summed log odds of successive stretches that raise an episode, and that end one.</summary>
    private const int OddsToRaise = 3 * Evidence.Unit;
    private const int OddsToEnd = 2 * Evidence.Unit;
    private const int MostOdds = 2 * Evidence.Unit;

    private const int ProbationMs = 60_000;

    /// <summary>A quarter of a second of missing or clipped samples in one second spoils it.</summary>
    private const int MostDamagedSamples = 62;

    /// <summary>The log roughness that rounding alone gives a smooth line. Skin and amplifier always add more.</summary>
    private const int FlatRoughness = 240;

    /// <summary>The mean log activity of about 30 µV of broad noise. Under it a QRS could not be overlooked.</summary>
    public const int QuietActivity = 190;

    /// <summary>That of about 12 µV. Noise has its lulls, so a silence that follows noise has to be this still to be a pause.</summary>
    private const int StillActivity = 110;

    /// <summary>A baseline that moves this far in the three seconds of a silence has overloaded the amplifier.</summary>
    private const int OverloadMicrovolts = 1200;
    private const int RecoverySamples = 4 * EcgAnalyzer.SampleRateHz;

    /// <summary>Noise whose roughness exceeds its activity by this much is too fast to come from movement.</summary>
    private const int MuscleRoughness = 270;

    /// <summary>Whether the latest stretch looked like noise, though perhaps not for long enough to be reported.</summary>
    public bool IsDoubtful;

    private readonly SignalHistory _history;
    private readonly MainsFilter _mains;
    private readonly StretchJudge _judge;
    private readonly EpisodeTracker _tracker;
    private int _missing;
    private int _clipped;
    private int _sum;
    private long _sumStartMs;
    private long _blockedUntil;

    public QualityMonitor(SignalHistory history, MainsFilter mains, StretchJudge judge, IAnalysisSink sink)
    {
        _history = history;
        _mains = mains;
        _judge = judge;
        _tracker = new EpisodeTracker(EpisodeKind.Unreadable, 0, sink);
    }

    public bool IsUnreadable => _tracker.Lasting;

    /// <summary>Whether the signal is readable, and has proved it: by a steady rhythm since the last episode, or by a minute without one.</summary>
    public bool HasRecovered(long steadyAt) =>
        !_tracker.Lasting && (_tracker.Episode.Number == 0 || steadyAt * EcgAnalyzer.SampleMs > _tracker.Episode.EndMs
            || _history.End * EcgAnalyzer.SampleMs - _tracker.Episode.EndMs > ProbationMs);

    public static bool IsHiss(int activity, int roughness) => roughness - activity > MuscleRoughness;

    public void AddDamage(int missing, int clipped)
    {
        _missing += missing;
        _clipped += clipped;
    }

    /// <summary>What spoiled the samples since this was last asked, if enough of them were spoiled.</summary>
    public UnreadableCause TakeDamage()
    {
        // The front end follows clipping with samples that have no value, so any clipping names the cause.
        UnreadableCause cause = _missing + _clipped < MostDamagedSamples ? UnreadableCause.None
            : _clipped > 0 ? UnreadableCause.Saturation : UnreadableCause.Missing;
        _missing = _clipped = 0;
        return cause;
    }

    /// <summary>Why the last two seconds could hide a beat, or none if they are as quiet as a true pause is.</summary>
    public UnreadableCause CauseOfSilence(bool afterNoise)
    {
        const int Frames = 32;
        int flat = 0, activity = 0, roughness = 0;
        for (int i = SignalHistory.FrameCount - Frames; i < SignalHistory.FrameCount; i++)
        {
            flat += _history.Roughness[i] <= FlatRoughness ? 1 : 0;
            activity += _history.Activity[i];
            roughness += _history.Roughness[i];
        }

        // An amplifier that was driven far off passes no beats until some seconds after it has drifted back.
        short[] low = _history.Low;
        _blockedUntil = Fixed.Abs(low[SignalHistory.HalfLength - 1] - low[0]) > OverloadMicrovolts ? _history.End + RecoverySamples : _blockedUntil;
        return _history.End - _history.BlackoutEnd < SignalHistory.Length ? UnreadableCause.Missing
            : flat > Frames * 7 / 8 ? UnreadableCause.Flat
            : activity > Frames * (afterNoise ? StillActivity : QuietActivity) ? CauseOfNoise(activity / Frames, roughness / Frames)
            : _history.End < _blockedUntil ? UnreadableCause.Saturation
            : UnreadableCause.None;
    }

    public void OnStretch(int noiseOdds, long startMs, long nowMs)
    {
        IsDoubtful = noiseOdds > 0;
        _sumStartMs = _sum == 0 ? startMs : _sumStartMs;
        _sum = Fixed.Max(_sum + Fixed.Clamp(_tracker.Lasting ? -noiseOdds : noiseOdds, -MostOdds, MostOdds), 0);
        if (_tracker.Lasting && _sum >= OddsToEnd)
        {
            End(nowMs);
        }
        else if (!_tracker.Lasting && _sum >= OddsToRaise)
        {
            Raise(CauseOfNoise(_judge.Activity, _judge.Roughness), _sumStartMs, nowMs);
        }
    }

    /// <summary>Raises an episode at once, or keeps the one that lasts.</summary>
    public void Raise(UnreadableCause cause, long startMs, long nowMs)
    {
        _sum = 0;
        IsDoubtful = true;
        if (!_tracker.Lasting)
        {
            _tracker.Episode.Cause = cause;
            _tracker.Raise(startMs, nowMs);
        }
    }

    public void End(long ms)
    {
        _sum = 0;
        IsDoubtful = false;
        _tracker.End(ms);
    }

    private UnreadableCause CauseOfNoise(int activity, int roughness)
    {
        // A tone of this size would by itself account for the roughness that the notch has left.
        bool hum = Fixed.Log(4 * _mains.ToneMicrovolts) > roughness;
        return hum ? UnreadableCause.Mains
            : activity <= StillActivity ? UnreadableCause.Flat
            : IsHiss(activity, roughness) ? UnreadableCause.Muscle
            : UnreadableCause.Movement;
    }
}
