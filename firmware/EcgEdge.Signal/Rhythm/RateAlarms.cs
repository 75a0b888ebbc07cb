namespace EcgEdge.Signal.Rhythm;

/// <summary>Bradycardia and tachycardia.</summary>
internal sealed class RateAlarms
{
    /// <summary>The rate has to come this far back inside a limit before its episode ends.</summary>
    private const int MarginBpm = 5;

    /// <summary>A change has to hold this long, which outlasts the time it takes to see that a signal is unreadable.</summary>
    private const int HoldMs = 4000;
    private const int HoldBeats = 3;

    private readonly AnalysisSettings _settings;
    private readonly EpisodeTracker _slow;
    private readonly EpisodeTracker _fast;

    public RateAlarms(AnalysisSettings settings, IAnalysisSink sink)
    {
        _settings = settings;
        _slow = new EpisodeTracker(EpisodeKind.Bradycardia, 0, sink);
        _fast = new EpisodeTracker(EpisodeKind.Tachycardia, 0, sink);
    }

    public void OnBeat(Beat beat, long nowMs)
    {
        // One pause drags the mean down for eight beats, so a slow rate also needs intervals that are not brisk.
        int bpm = beat.HeartRateBpm, slowBpm = _settings.BradycardiaBpm;
        bool slow = bpm < slowBpm && beat.RrMs * slowBpm > 60_000 / 2;
        Follow(_slow, slow, bpm >= slowBpm + MarginBpm, -1, beat, nowMs);
        Follow(_fast, bpm > _settings.TachycardiaBpm, bpm <= _settings.TachycardiaBpm - MarginBpm, 1, beat, nowMs);
    }

    public void Interrupt()
    {
        _slow.Interrupt();
        _fast.Interrupt();
    }

    public void End(long ms)
    {
        _slow.End(ms);
        _fast.End(ms);
    }

    private static void Follow(EpisodeTracker tracker, bool beyond, bool back, int direction, Beat beat, long nowMs)
    {
        Episode episode = tracker.Episode;
        if (!tracker.Lasting)
        {
            if (tracker.Persists(beyond, beat.RMs, HoldBeats, HoldMs))
            {
                episode.HeartRateBpm = beat.HeartRateBpm;
                tracker.Raise(tracker.StreakStartMs, nowMs);
            }
        }
        else if (tracker.Persists(back, beat.RMs, HoldBeats, HoldMs))
        {
            tracker.End(tracker.StreakStartMs);
        }
        else if (direction * (beat.HeartRateBpm - episode.HeartRateBpm) > 0)
        {
            episode.HeartRateBpm = beat.HeartRateBpm;
        }
    }
}
