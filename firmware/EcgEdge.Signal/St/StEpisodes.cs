namespace EcgEdge.Signal.St;

/// <summary>One lead's ST episodes, as the European ST-T Database defines them.</summary>
/// <remarks>
/// An episode begins where the deviation passes half the limit, counts once it has been at the limit for 30 s, and
/// ends where it falls under half the limit and stays there for 30 s.
/// </remarks>
internal sealed class StEpisodes
{
    private const int HoldMs = 30_000;

    /// <summary>The person's own level is the mean over this many beats at the start.</summary>
    private const int LearningBeats = 24;

    /// <summary>Afterwards it follows the level outside episodes over about this many beats, as posture and electrodes drift.</summary>
    private const int DriftBeats = 2048;

    private readonly AnalysisSettings _settings;
    private readonly EpisodeTracker _elevation;
    private readonly EpisodeTracker _depression;

    /// <summary>In 1/4096 µV.</summary>
    private int _ownLevel;
    private int _learned;

    /// <summary>The direction of the deviation being followed, or 0, and how things stood when it began.</summary>
    private int _direction;
    private long _startMs;
    private int _firstBeat;
    private int _bpmBefore;
    private int _extreme;
    private long _lastEndMs = -1;

    public StEpisodes(int lead, AnalysisSettings settings, IAnalysisSink sink)
    {
        _settings = settings;
        _elevation = new EpisodeTracker(EpisodeKind.StElevation, lead, sink);
        _depression = new EpisodeTracker(EpisodeKind.StDepression, lead, sink);
    }

    public void Forget(long ms)
    {
        _elevation.End(ms);
        _depression.End(ms);
        _learned = _direction = 0;
    }

    public void OnBeat(Beat beat, int beatNumber, int microvolts, int slope, long nowMs)
    {
        int limit = _settings.StMicrovolts;
        if (_learned < LearningBeats)
        {
            _ownLevel += (4096 * microvolts - _ownLevel) / ++_learned;
        }

        int deviation = _settings.StAgainstIsoelectric ? microvolts : _learned < LearningBeats ? 0 : Fixed.Measured(microvolts - _ownLevel / 4096);
        EpisodeTracker tracker = _direction > 0 ? _elevation : _depression;
        if (!tracker.Lasting && 2 * _direction * deviation < limit)
        {
            tracker.Interrupt();
            _ownLevel += (4096 * microvolts - _ownLevel) / DriftBeats;
            _direction = 2 * deviation >= limit ? 1 : 2 * deviation <= -limit ? -1 : 0;
            _startMs = beat.RMs;
            _firstBeat = beatNumber;
            _bpmBefore = beat.HeartRateBpm;
            _extreme = 0;
            return;
        }

        Episode episode = tracker.Episode;
        if (_direction * deviation > _extreme)
        {
            _extreme = _direction * deviation;
            episode.StMicrovolts = deviation;
            episode.StSlopeMicrovoltsPerSecond = slope;
            episode.HeartRateBpm = beat.HeartRateBpm;
        }

        if (tracker.Lasting)
        {
            FollowToEnd(tracker, 2 * _direction * deviation < limit, beat);
        }
        else if (tracker.Persists(_direction * deviation >= limit, beat.RMs, 2, HoldMs))
        {
            episode.FirstBeat = _firstBeat;
            episode.HeartRateBeforeBpm = _bpmBefore;
            episode.SinceLastMs = _lastEndMs < 0 ? Measurement.None : _startMs - _lastEndMs;
            tracker.Raise(_startMs, nowMs);
        }
    }

    private void FollowToEnd(EpisodeTracker tracker, bool back, Beat beat)
    {
        if (tracker.Persists(back, beat.RMs, 2, HoldMs))
        {
            tracker.End(tracker.StreakStartMs);
            _lastEndMs = tracker.Episode.EndMs;
            _direction = 0;
        }
        else if (back && tracker.StreakStartMs == beat.RMs)
        {
            tracker.Episode.HeartRateAfterBpm = beat.HeartRateBpm;
        }
    }
}
