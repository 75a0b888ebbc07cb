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

    /// <summary>A quarter of a second of missing or clipped samples in one second spoils it.</summary>
    private const int MostDamagedSamples = 62;

    /// <summary>The log roughness that rounding alone gives a smooth line. Skin and amplifier always add more.</summary>
    private const int FlatRoughness = 240;

    /// <summary>The mean log activity of about 30 µV of broad noise. Under it a QRS could not be overlooked.</summary>
    private const int QuietActivity = 190;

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

    public QualityMonitor(SignalHistory history, MainsFilter mains, StretchJudge judge, IAnalysisSink sink)
    {
        _history = history;
        _mains = mains;
        _judge = judge;
        _tracker = new EpisodeTracker(EpisodeKind.Unreadable, 0, sink);
    }

    public bool IsUnreadable => _tracker.Lasting;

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
    public UnreadableCause CauseOfSilence()
    {
        const int Frames = 32;
        int flat = 0, activity = 0, roughness = 0;
        for (int i = SignalHistory.FrameCount - Frames; i < SignalHistory.FrameCount; i++)
        {
            flat += _history.Roughness[i] <= FlatRoughness ? 1 : 0;
            activity += _history.Activity[i];
            roughness += _history.Roughness[i];
        }

        return _history.End - _history.DamageEnd < SignalHistory.Length && _history.DamageEnd - _history.DamageStart > MostDamagedSamples
            ? UnreadableCause.Missing
            : flat > Frames * 7 / 8 ? UnreadableCause.Flat
            : activity > Frames * QuietActivity ? CauseOfNoise(activity / Frames, roughness / Frames)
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
        return hum ? UnreadableCause.Mains : roughness - activity > MuscleRoughness ? UnreadableCause.Muscle : UnreadableCause.Movement;
    }
}
