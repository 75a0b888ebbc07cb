using EcgEdge.Signal.Waves;

namespace EcgEdge.Signal.Rhythm;

/// <summary>Smooths the QTc of clean normal beats, and reports when it stays long.</summary>
internal sealed class LongQtAlarm
{
    private const int MarginMs = 15;
    private const int HoldMs = 10_000;
    private const int HoldBeats = 8;
    private const int LeastBeats = 4;

    /// <summary>Above this rate Bazett's formula makes a normal QT look long.</summary>
    private const int FastestBpm = 110;

    /// <summary>One beat counts as no further from the mean than this, so a misplaced T end moves it little.</summary>
    private const int LargestStepMs = 48;

    private readonly AnalysisSettings _settings;
    private readonly EpisodeTracker _tracker;
    private int _count;

    /// <summary>In 1/16 ms.</summary>
    private int _mean;

    public LongQtAlarm(AnalysisSettings settings, IAnalysisSink sink)
    {
        _settings = settings;
        _tracker = new EpisodeTracker(EpisodeKind.LongQt, 0, sink);
    }

    /// <summary>Gives the beat the smoothed QTc, having added its own if it is <paramref name="clean"/>.</summary>
    public void Smooth(Beat beat, bool clean)
    {
        if (clean)
        {
            // QT follows the rate of the last many beats, not the last interval.
            int step = 16 * QtCorrection.Bazett(beat.QtMs, 60_000 / beat.HeartRateBpm) - _mean;
            _count += _count < 8 ? 1 : 0;
            _mean += (_count > LeastBeats ? Fixed.Clamp(step, -16 * LargestStepMs, 16 * LargestStepMs) : step) / _count;
            beat.QtcSmoothedMs = _count >= LeastBeats ? (_mean + 8) / 16 : Measurement.None;
        }
    }

    public void OnBeat(Beat beat, long nowMs)
    {
        int qtcMs = beat.QtcSmoothedMs;
        if (qtcMs == Measurement.None)
        {
            return;
        }

        if (!_tracker.Lasting)
        {
            if (_tracker.Persists(qtcMs > _settings.LongQtMs && beat.HeartRateBpm <= FastestBpm, beat.RMs, HoldBeats, HoldMs))
            {
                _tracker.Episode.QtcMs = qtcMs;
                _tracker.Raise(_tracker.StreakStartMs, nowMs);
            }

            return;
        }

        _tracker.Episode.QtcMs = Fixed.Max(_tracker.Episode.QtcMs, qtcMs);
        if (_tracker.Persists(qtcMs <= _settings.LongQtMs - MarginMs, beat.RMs, HoldBeats, HoldMs))
        {
            _tracker.End(_tracker.StreakStartMs);
        }
    }

    public void End(long ms)
    {
        _tracker.End(ms);
        _count = 0;
    }
}
