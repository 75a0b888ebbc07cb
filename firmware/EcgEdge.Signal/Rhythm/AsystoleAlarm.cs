using EcgEdge.Signal.Detection;
using EcgEdge.Signal.Filtering;
using EcgEdge.Signal.Quality;

namespace EcgEdge.Signal.Rhythm;

/// <summary>Explains a silence as long as the asystole limit: the heart has stopped, or the signal is unreadable.</summary>
internal sealed class AsystoleAlarm
{
    /// <summary>A silence this soon after a plain or a ventricular rhythm is taken at its word.</summary>
    private const int RhythmSamples = 12 * EcgAnalyzer.SampleRateHz;

    /// <summary>Any other silence may be a lull in noise, and has to stay still for this long as well.</summary>
    private const int StillMs = 8000;

    private readonly SignalHistory _history;
    private readonly BeatTrail _trail;
    private readonly QualityMonitor _quality;
    private readonly VentricularAlarms _ventricles;
    private readonly EpisodeTracker _tracker;
    private long _ventricularAt = -RhythmSamples;

    public AsystoleAlarm(SignalHistory history, BeatTrail trail, QualityMonitor quality, VentricularAlarms ventricles, IAnalysisSink sink)
    {
        _history = history;
        _trail = trail;
        _quality = quality;
        _ventricles = ventricles;
        _tracker = new EpisodeTracker(EpisodeKind.Asystole, 0, sink);
    }

    public bool IsLasting => _tracker.Lasting;

    /// <summary>The sample of the last beat, or of the last ventricular waves, which need not be told apart as beats.</summary>
    public long LastActivity => _trail.LastAt > _ventricularAt ? _trail.LastAt : _ventricularAt;

    /// <summary>A lone escape beat does not end asystole; a second one in time does.</summary>
    public void OnBeat(Beat beat)
    {
        if (_tracker.Persists(_tracker.Lasting && !_quality.IsUnreadable, beat.RMs, 2, 0))
        {
            _tracker.End(_tracker.StreakStartMs);
        }
    }

    /// <summary>Notes that a ventricular rhythm lasts, which may well give way to asystole.</summary>
    public void OnVentricularRhythm(long sample) => _ventricularAt = sample;

    /// <summary>Called about twice a second while the silence lasts.</summary>
    public void OnSilence(long nowMs, bool afterSolidBeats)
    {
        long lastBeatMs = LastActivity * EcgAnalyzer.SampleMs;
        bool afterRhythm = (afterSolidBeats && _trail.SamplesSinceRhythm(_history.End) < RhythmSamples && _quality.HasRecovered(_trail.SteadyAt))
            || (_history.End - _ventricularAt < RhythmSamples && !_quality.IsUnreadable);
        UnreadableCause cause = _quality.CauseOfSilence(afterNoise: !afterRhythm && !(_tracker.Lasting && !_quality.IsUnreadable));

        // With no rhythm ever seen, a quiet line more likely means that nobody is connected.
        bool quiet = cause == UnreadableCause.None && !_ventricles.IsSuspected && (_trail.HasSeenRhythm || _ventricularAt > 0);
        bool longStill = _tracker.Persists(quiet && !_tracker.Lasting, nowMs, 1, StillMs);
        if (quiet && (afterRhythm || longStill || _tracker.Lasting))
        {
            if (!_tracker.Lasting)
            {
                _tracker.Raise(afterRhythm ? lastBeatMs : _tracker.StreakStartMs, nowMs);
            }

            _ventricles.End(nowMs);
            _quality.End(nowMs);
            return;
        }

        if (cause == UnreadableCause.Flat)
        {
            _ventricles.End(nowMs);
        }

        if (!_ventricles.IsSuspected && !_ventricles.IsFibrillating)
        {
            _quality.Raise(cause == UnreadableCause.None ? UnreadableCause.Flat : cause, lastBeatMs, nowMs);
        }
    }

    public void End(long ms) => _tracker.End(ms);
}
