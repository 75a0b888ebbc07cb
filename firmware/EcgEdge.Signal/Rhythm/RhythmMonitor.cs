using EcgEdge.Signal.Detection;
using EcgEdge.Signal.Filtering;
using EcgEdge.Signal.Networks;
using EcgEdge.Signal.Quality;

namespace EcgEdge.Signal.Rhythm;

/// <summary>Watches the signal whether or not there are beats: once a second for noise and fibrillation, and for silence.</summary>
/// <remarks>A silence as long as the asystole limit always ends in an episode: asystole, a ventricular one, or unreadable.</remarks>
internal sealed class RhythmMonitor
{
    private const int SampleMs = EcgAnalyzer.SampleMs;
    private const int StretchSamples = 256;

    /// <summary>A stretch's verdict tips when about this much of it has changed.</summary>
    private const int StretchLagMs = 2000;

    private const int PlainCost = 700;
    private const int SliceCost = 5500;

    public readonly QualityMonitor Quality;
    public readonly StretchJudge Judge;
    public readonly VentricularAlarms Ventricles;
    public readonly RateAlarms Rates;
    public readonly HeartRate Rate = new();

    private readonly AnalysisSettings _settings;
    private readonly SignalHistory _history;
    private readonly QrsDetector _detector;
    private readonly EpisodeTracker _asystole;
    private long _nextStretch;
    private long _nextSilence;
    private int _slice;

    /// <summary>Whether a rhythm has been seen since the electrodes were put on. Without one, silence proves nothing.</summary>
    private int _trustedBeats;

    public RhythmMonitor(AnalysisSettings settings, SignalHistory history, MainsFilter mains, QrsDetector detector, Evidence evidence, IAnalysisSink sink)
    {
        _settings = settings;
        _history = history;
        _detector = detector;
        _asystole = new EpisodeTracker(EpisodeKind.Asystole, 0, sink);
        Judge = new StretchJudge(history, detector, evidence);
        Quality = new QualityMonitor(history, mains, Judge, sink);
        Ventricles = new VentricularAlarms(sink);
        Rates = new RateAlarms(settings, sink);
    }

    /// <summary>Whether rate and measurements are withheld.</summary>
    public bool Withholds => Quality.IsUnreadable || Ventricles.IsFibrillating;

    public void Restart()
    {
        _nextStretch = _history.End + SignalHistory.Length;
        _slice = 0;
        Rate.Reset();
        Rates.Interrupt();
        Ventricles.BreakRun();
    }

    /// <returns>The rate, with an interval added if there is one. A pause that was asystole is no part of it.</returns>
    public int AddInterval(int rrMs)
    {
        if (rrMs != Measurement.None && rrMs < _settings.AsystoleMs)
        {
            Rate.Add(rrMs);
        }

        return Rate.Bpm;
    }

    public void OnBeat(Beat beat, long nowMs)
    {
        bool trusted = !Withholds && !Quality.IsDoubtful;
        _trustedBeats += trusted && _trustedBeats < 2 ? 1 : 0;
        Ventricles.OnBeat(beat, trusted, nowMs);
        if (trusted && Rate.Count > 1 && beat.RrMs != Measurement.None)
        {
            Rates.OnBeat(beat, nowMs);
        }
        else
        {
            Rates.Interrupt();
        }

        // A lone escape beat does not end asystole; a second one in time does.
        if (_asystole.Lasting && _asystole.Persists(!Quality.IsUnreadable, beat.RMs, 2, 0))
        {
            _asystole.End(_asystole.StreakStartMs);
        }
    }

    /// <summary>Ends every episode, because the signal has been gone too long to say that they last.</summary>
    public void End(long ms)
    {
        _trustedBeats = 0;
        _asystole.End(ms);
        Rates.End(ms);
        Ventricles.End(ms);
        Quality.End(ms);
    }

    /// <summary>Does the next slice that is due, if it fits.</summary>
    /// <returns>Its cost, or 0 for none.</returns>
    public int Work(int allowance)
    {
        long end = _history.End;
        if (allowance < SliceCost || (end < _nextStretch && (end < _nextSilence || !IsSilent())))
        {
            return 0;
        }

        if (end >= _nextSilence && IsSilent())
        {
            _nextSilence = end + StretchSamples / 2;
            ExplainSilence(end * SampleMs);
            return SliceCost;
        }

        return WorkOnStretch(end * SampleMs);
    }

    private bool IsSilent() =>
        _history.End - _detector.Trail.LastAt > QrsDetector.LookAheadSamples + _settings.AsystoleMs / SampleMs
        && (_detector.JudgedUpTo() - _detector.Trail.LastAt) * SampleMs >= _settings.AsystoleMs;

    private void ExplainSilence(long nowMs)
    {
        long lastBeatMs = _detector.Trail.LastAt * SampleMs;
        Rate.Reset();
        Rates.Interrupt();
        Ventricles.BreakRun();
        _asystole.Interrupt();
        UnreadableCause cause = Quality.CauseOfSilence();
        if (cause == UnreadableCause.None && _trustedBeats == 2)
        {
            if (!_asystole.Lasting)
            {
                _asystole.Raise(Quality.IsUnreadable ? nowMs - _settings.AsystoleMs : lastBeatMs, nowMs);
                Rates.End(lastBeatMs);
                Ventricles.End(nowMs);
            }

            Quality.End(nowMs);
        }
        else if (cause == UnreadableCause.Flat || !(Ventricles.IsSuspected || Ventricles.IsFibrillating))
        {
            Quality.Raise(cause == UnreadableCause.None ? UnreadableCause.Flat : cause, lastBeatMs, nowMs);
        }
    }

    private int WorkOnStretch(long nowMs)
    {
        const int Against = -8 * Evidence.Unit;
        switch (_slice++)
        {
            case 0:
                UnreadableCause damage = Quality.TakeDamage();
                if (damage != UnreadableCause.None)
                {
                    Quality.Raise(damage, nowMs - StretchSamples * SampleMs, nowMs);
                    Conclude(-Against, Against, Against, nowMs);
                    return PlainCost;
                }

                if (Judge.IsPlainlyReadable())
                {
                    Conclude(Against, Against, Against, nowMs);
                    return PlainCost;
                }

                Judge.MeasureFrames();
                return SliceCost / 2;
            case 1:
                Judge.MeasureSwings();
                return SliceCost;
            default:
                int[] odds = Judge.Weigh();
                Conclude(odds[0], odds[1], odds[2], nowMs);
                return SliceCost;
        }
    }

    /// <summary>Takes a stretch's three log odds, each against a readable rhythm.</summary>
    private void Conclude(int noise, int fibrillation, int tachycardia, long nowMs)
    {
        _slice = 0;
        _nextStretch += StretchSamples;
        int harmless = Fixed.Max(noise, 0);
        Ventricles.OnStretch(fibrillation - harmless, tachycardia - harmless, nowMs - StretchLagMs, nowMs, Rate.Bpm);
        if (Ventricles.IsFibrillating)
        {
            Quality.End(nowMs);
            Rates.End(nowMs);
            _asystole.End(nowMs);
            _trustedBeats = 2;
        }
        else if (!IsSilent())
        {
            Quality.OnStretch(noise - Fixed.Max(Fixed.Max(fibrillation, tachycardia), 0), nowMs - StretchLagMs, nowMs);
        }

        if (Withholds)
        {
            Rate.Reset();
        }
    }
}
