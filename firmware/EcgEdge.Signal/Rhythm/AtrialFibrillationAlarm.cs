using EcgEdge.Signal.Classification;
using EcgEdge.Signal.Networks;
using EcgEdge.Signal.Waves;

namespace EcgEdge.Signal.Rhythm;

/// <summary>Atrial fibrillation: intervals with no pattern to their changes, and no P wave that repeats.</summary>
internal sealed class AtrialFibrillationAlarm
{
    /// <summary>The running means cover about this many beats, and mean nothing with fewer than <see cref="LeastBeats"/>.</summary>
    private const int MemoryBeats = 16;
    private const int LeastBeats = 7;

    /// <summary>The summed log odds, for or against, that raise an episode and that end it.</summary>
    private const int OddsToRaise = 5 * Evidence.Unit;
    private const int OddsToEnd = 12 * Evidence.Unit;

    /// <summary>A change of interval counts for no more than 25%, so that a few ectopic beats do not pass for chaos.</summary>
    private const int LargestChange = 20;

    private readonly BeatTiming _timing;
    private readonly PWaveFinder _pWave;
    private readonly Evidence _evidence;
    private readonly EpisodeTracker _tracker;

    /// <summary>Running means, times 16, in the order in which the network takes them.</summary>
    private readonly int[] _means = new int[7];
    private int _count;
    private int _threeBefore;
    private int _beatsSinceVentricular;
    private int _sum;
    private long _sumStartMs;

    public AtrialFibrillationAlarm(BeatTiming timing, PWaveFinder pWave, Evidence evidence, IAnalysisSink sink)
    {
        _timing = timing;
        _pWave = pWave;
        _evidence = evidence;
        _tracker = new EpisodeTracker(EpisodeKind.AtrialFibrillation, 0, sink);
    }

    public bool IsLasting => _tracker.Lasting;

    public void OnBeat(Beat beat, long nowMs)
    {
        // The intervals on both sides of a ventricular beat say nothing of the atria.
        _beatsSinceVentricular = beat.Class is BeatClass.Ventricular or BeatClass.Unknown ? 0 : Fixed.Min(_beatsSinceVentricular + 1, 3);
        if (_beatsSinceVentricular == 3 && _timing.Count > 1 && _timing.RecentMs >= PWaveFinder.MergedRrMs)
        {
            AddToMeans();
            if (_count >= LeastBeats)
            {
                Follow(Odds(beat), beat, nowMs);
            }
        }

        _threeBefore = _timing.TwoBefore;
    }

    public void End(long ms)
    {
        _tracker.End(ms);
        _count = _sum = 0;
    }

    private void AddToMeans()
    {
        // Bigeminy and trigeminy are irregular from beat to beat, yet repeat after two or three.
        int interval = _timing.Interval;
        int change = Fixed.Min(Fixed.Abs(interval - _timing.Before), LargestChange);
        int least = Fixed.Min(change, Fixed.Min(Fixed.Abs(interval - _timing.TwoBefore), Fixed.Abs(interval - _threeBefore)));
        int count = _count += _count < MemoryBeats ? 1 : 0;
        int[] means = _means;
        means[0] += (256 * change - means[0]) / count;
        means[1] += (256 * least - means[1]) / count;
        means[2] += ((change < 3 ? 4096 : 0) - means[2]) / count;
        means[3] += ((change == LargestChange ? 4096 : 0) - means[3]) / count;
        means[4] += (16 * _pWave.Odds - means[4]) / count;
        means[5] += (16 * _pWave.Pattern.Likeness - means[5]) / count;
        means[6] += (16 * interval - means[6]) / count;
    }

    private int Odds(Beat beat)
    {
        // Intervals that differ by under 3% on the mean are no fibrillation.
        const int Regular = 256 * 5 / 2, Most = 3 * Evidence.Unit;
        if (_means[0] < Regular)
        {
            return -Most;
        }

        int[] x = _evidence.Inputs;
        for (int i = 0; i < _means.Length; i++)
        {
            x[i] = _means[i] / 16;
        }

        x[7] = _pWave.Pattern.Coherence;
        return Fixed.Clamp(_evidence.Weigh(Question.Atria, beat.RMs / EcgAnalyzer.SampleMs)[0], -Most, Most);
    }

    private void Follow(int odds, Beat beat, long nowMs)
    {
        // The means turn about half their memory after the rhythm does.
        _sumStartMs = _sum == 0 ? beat.RMs - (long)_count * _timing.RecentMs / 2 : _sumStartMs;
        _sum = Fixed.Max(_sum + (_tracker.Lasting ? -odds : odds), 0);
        if (_tracker.Lasting)
        {
            _tracker.Episode.HeartRateBpm = Fixed.Max(_tracker.Episode.HeartRateBpm, beat.HeartRateBpm);
            if (_sum >= OddsToEnd)
            {
                _sum = 0;
                _tracker.End(_sumStartMs);
            }
        }
        else if (_sum >= OddsToRaise)
        {
            _sum = 0;
            _tracker.Episode.HeartRateBpm = beat.HeartRateBpm;
            _tracker.Raise(_sumStartMs, nowMs);
        }
    }
}
