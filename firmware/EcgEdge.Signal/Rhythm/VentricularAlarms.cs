using EcgEdge.Signal.Networks;

namespace EcgEdge.Signal.Rhythm;

/// <summary>Ventricular fibrillation, from the look of the signal, and ventricular tachycardia, from that or from a run of beats.</summary>
internal sealed class VentricularAlarms
{
    /// <summary>This many ventricular beats in a row, at over 100 a minute, are a tachycardia.</summary>
    private const int RunBeats = 6;
    private const int RunLongestRrMs = 600;

    /// <summary>The summed log odds of successive stretches that raise an episode. One stretch counts for at most 3.</summary>
    private const int OddsToRaise = 7 * Evidence.Unit;
    private const int MostOdds = 3 * Evidence.Unit;

    /// <summary>An episode ends after this many seconds with no sign of it.</summary>
    private const int StretchesToEnd = 4;

    /// <summary>Noise is no proof that fibrillation has stopped, so it takes this long to end it.</summary>
    private const int NoisyMsToEnd = 20_000;

    private readonly EpisodeTracker _fibrillation;
    private readonly EpisodeTracker _tachycardia;
    private int _run;
    private long _runStartMs;
    private int _sum;
    private int _fibrillationSum;
    private long _sumStartMs;

    public VentricularAlarms(IAnalysisSink sink)
    {
        _fibrillation = new EpisodeTracker(EpisodeKind.VentricularFibrillation, 0, sink);
        _tachycardia = new EpisodeTracker(EpisodeKind.VentricularTachycardia, 0, sink);
    }

    public bool IsFibrillating => _fibrillation.Lasting;

    public bool IsLasting => _fibrillation.Lasting || _tachycardia.Lasting;

    /// <summary>Whether the latest stretches have looked like either rhythm.</summary>
    public bool IsSuspected => _sum > 0;

    public void OnBeat(Beat beat, bool trusted, long nowMs)
    {
        if (beat.Class != BeatClass.Ventricular || !trusted)
        {
            _run = 0;
            return;
        }

        if (_run == 0 || beat.RrMs == Measurement.None || beat.RrMs > RunLongestRrMs)
        {
            _run = 0;
            _runStartMs = beat.RMs;
        }

        _run += _run < RunBeats ? 1 : 0;
        if (_tachycardia.Lasting)
        {
            _tachycardia.Episode.HeartRateBpm = Fixed.Max(_tachycardia.Episode.HeartRateBpm, beat.HeartRateBpm);
        }
        else if (_run == RunBeats && !_fibrillation.Lasting)
        {
            _tachycardia.Episode.HeartRateBpm = (int)(60_000L * (RunBeats - 1) / (beat.RMs - _runStartMs));
            _tachycardia.Raise(_runStartMs, nowMs);
        }
    }

    /// <param name="fibrillationOdds">The stretch's log odds of fibrillation, against anything else but tachycardia.</param>
    /// <param name="tachycardiaOdds">The same for tachycardia.</param>
    /// <param name="startMs">When the signs in the stretch are taken to begin.</param>
    /// <param name="nowMs">Its end.</param>
    /// <param name="bpm">The heart rate, if one is known.</param>
    /// <param name="noisy">Whether the stretch looks more like noise than like a readable rhythm.</param>
    public void OnStretch(int fibrillationOdds, int tachycardiaOdds, long startMs, long nowMs, int bpm, bool noisy)
    {
        // The log of the two odds' sum is the larger, and up to 0.7 more where they are near each other.
        int either = Fixed.Max(fibrillationOdds, tachycardiaOdds) + Fixed.Max(44 - Fixed.Abs(fibrillationOdds - tachycardiaOdds) / 3, 0);
        _sumStartMs = _sum == 0 ? startMs : _sumStartMs;
        _sum = Fixed.Clamp(_sum + Fixed.Clamp(either, -MostOdds, MostOdds), 0, OddsToRaise);

        // Between the two, fibrillation has the benefit of the doubt.
        _fibrillationSum = Fixed.Clamp(
            _fibrillationSum + Fixed.Clamp(Fixed.Min(fibrillationOdds, fibrillationOdds - tachycardiaOdds + Evidence.Unit), -MostOdds, MostOdds), 0, OddsToRaise);

        if (_fibrillation.Lasting)
        {
            if (_fibrillation.Persists(either < 0, startMs, StretchesToEnd, noisy ? NoisyMsToEnd : 0))
            {
                _fibrillation.End(_fibrillation.StreakStartMs);
            }
        }
        else if (_fibrillationSum == OddsToRaise || (_sum == OddsToRaise && !_tachycardia.Lasting && _fibrillationSum >= OddsToRaise / 2))
        {
            _fibrillation.Raise(_tachycardia.Lasting ? startMs : _sumStartMs, nowMs);
            _tachycardia.End(startMs);
        }
        else if (_tachycardia.Lasting)
        {
            if (_tachycardia.Persists(either < 0 && _run < 3, startMs, StretchesToEnd, 0))
            {
                _tachycardia.End(_tachycardia.StreakStartMs);
            }
        }
        else if (_sum == OddsToRaise)
        {
            _tachycardia.Episode.HeartRateBpm = bpm;
            _tachycardia.Raise(_sumStartMs, nowMs);
        }
    }

    /// <summary>Forgets a run of beats that has stopped.</summary>
    public void BreakRun() => _run = 0;

    public void End(long ms)
    {
        _fibrillation.End(ms);
        _tachycardia.End(ms);
        _run = _sum = _fibrillationSum = 0;
    }
}
