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

    /// <summary>The log activity of fibrillation of about 80 µV from peak to peak.</summary>
    private const int FaintestActivity = 165;

    /// <summary>The odds of what has been ruled out without asking the network.</summary>
    private const int Against = -8 * Evidence.Unit;

    /// <summary>Each noisy stretch counts 3 towards this, and each other one takes 1 off. In full it is worth 3 units of odds.</summary>
    private const int NoiseMemory = 18;

    /// <summary>After this long with no sure beat the rhythm is lost.</summary>
    private const int LostSamples = 10 * EcgAnalyzer.SampleRateHz;

    /// <summary>What each slice can cost, in IL instructions.</summary>
    private const int PlainCost = 700;
    private const int SilenceCost = 3000;
    private const int FramesCost = 2700;
    private const int SwingsCost = 6000;
    private const int VerdictCost = 8000;

    public readonly QualityMonitor Quality;
    public readonly StretchJudge Judge;
    public readonly VentricularAlarms Ventricles;
    public readonly RateAlarms Rates;
    public readonly HeartRate Rate = new();

    /// <summary>The sample from which there is work to do.</summary>
    public long Due;

    private readonly AnalysisSettings _settings;
    private readonly SignalHistory _history;
    private readonly QrsDetector _detector;
    private readonly AsystoleAlarm _asystole;
    private readonly BeatTrust _trust;
    private long _nextStretch;
    private long _nextSilence;
    private int _slice;
    private int _noiseSeen;

    public RhythmMonitor(AnalysisSettings settings, SignalHistory history, MainsFilter mains, QrsDetector detector, Evidence evidence, IAnalysisSink sink)
    {
        _settings = settings;
        _history = history;
        _detector = detector;
        Judge = new StretchJudge(history, detector, evidence);
        _trust = new BeatTrust(detector.Trail, Judge);
        Quality = new QualityMonitor(history, mains, Judge, sink);
        Ventricles = new VentricularAlarms(sink);
        Rates = new RateAlarms(settings, sink);
        _asystole = new AsystoleAlarm(history, detector.Trail, Quality, Ventricles, sink);
    }

    /// <summary>Whether rate and measurements are withheld.</summary>
    public bool Withholds => Quality.IsUnreadable || Ventricles.IsFibrillating;

    /// <summary>Whether the beats are good enough to raise an alarm on.</summary>
    public bool TrustsBeats => !Ventricles.IsFibrillating && !Quality.IsDoubtful && Quality.HasRecovered(_detector.Trail.SteadyAt) && _trust.Holds;

    public void Restart()
    {
        _nextStretch = _history.End + SignalHistory.Length;
        _nextSilence = Due = _history.End;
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

    public void OnBeat(Beat beat, bool normalShape, long nowMs)
    {
        bool trusted = TrustsBeats;
        Ventricles.OnBeat(beat, trusted && !(normalShape && Judge.BeatsAreUnhurried), nowMs);
        if (trusted && Rate.Count > 1 && beat.RrMs != Measurement.None)
        {
            Rates.OnBeat(beat, nowMs);
        }
        else
        {
            Rates.Interrupt();
        }

        _asystole.OnBeat(beat);
    }

    /// <summary>Ends every episode, because the signal has been gone too long to say that they last.</summary>
    public void End(long ms)
    {
        _asystole.End(ms);
        Rates.End(ms);
        Ventricles.End(ms);
        Quality.End(ms);
    }

    /// <summary>Does the next slice that is due, if it fits.</summary>
    /// <returns>Its cost, or 0 for none.</returns>
    public int Work(int allowance)
    {
        long now = _history.End;
        if (allowance < (now >= _nextSilence ? SilenceCost : _slice == 0 ? FramesCost : _slice == 1 ? SwingsCost : VerdictCost))
        {
            return 0;
        }

        int cost = now >= _nextSilence ? WatchSilence(now) : WorkOnStretch(now * SampleMs);
        Due = _nextSilence < _nextStretch ? _nextSilence : _nextStretch;
        return cost;
    }

    private int WatchSilence(long now)
    {
        if (IsSilent())
        {
            _nextSilence = now + StretchSamples / 2;
            ExplainSilence(now * SampleMs);
            return SilenceCost;
        }

        long earliest = _asystole.LastActivity + QrsDetector.LookAheadSamples + _settings.AsystoleMs / SampleMs;
        _nextSilence = earliest > now ? earliest : now + 1;
        return PlainCost;
    }

    private bool IsSilent() => (_detector.JudgedUpTo() - _asystole.LastActivity) * SampleMs >= _settings.AsystoleMs;

    /// <summary>A quiet line that may yet turn out to be asystole is not to be called noise in the meantime.</summary>
    private bool IsPausing() =>
        _detector.Trail.HasSeenRhythm && Judge.Activity <= QualityMonitor.QuietActivity
        && _detector.Trail.SamplesSince(_history.End) > StretchLagMs / SampleMs;

    private void ExplainSilence(long nowMs)
    {
        Rate.Reset();
        Rates.Interrupt();
        Ventricles.BreakRun();
        _asystole.OnSilence(nowMs, Judge.BeatsAreSolid);
        if (_asystole.IsLasting)
        {
            Rates.End(_detector.Trail.LastAt * SampleMs);
        }
    }

    private int WorkOnStretch(long nowMs)
    {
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

                bool plain = Judge.IsPlainlyReadable();
                if (Judge.MayRest() || plain)
                {
                    Conclude(plain ? Against : _trust.NoiseOdds, Against, Against, nowMs);
                    return PlainCost;
                }

                Judge.MeasureFrames();
                return FramesCost;
            case 1:
                Judge.MeasureSwings();
                return SwingsCost;
            default:
                int[] odds = Judge.Weigh();

                // A faint line, hiss and unhurried beats are not called ventricular on their looks.
                bool possible = Judge.Activity > FaintestActivity && !QualityMonitor.IsHiss(Judge.Activity, Judge.Roughness) && !Judge.BeatsAreUnhurried;
                Conclude(odds[0], possible ? odds[1] : Against, possible ? odds[2] : Against, nowMs);
                return VerdictCost;
        }
    }

    /// <summary>Takes a stretch's three log odds, each against a readable rhythm.</summary>
    private void Conclude(int noise, int fibrillation, int tachycardia, long nowMs)
    {
        _slice = 0;
        _nextStretch += StretchSamples;
        _trust.NoiseOdds = noise;
        int harmless = Fixed.Max(noise, 0);

        // Movement can look ventricular for a moment, so where it has just been seen that takes more proof.
        _noiseSeen = Fixed.Clamp(_noiseSeen + (noise > Fixed.Max(Fixed.Max(fibrillation, tachycardia), 0) ? 3 : -1), 0, NoiseMemory);
        int against = harmless + (Ventricles.IsLasting ? 0 : _noiseSeen * Evidence.Unit / 6);
        Ventricles.OnStretch(fibrillation - against, tachycardia - against, nowMs - StretchLagMs, nowMs, Rate.Bpm, noise > 0);
        if (Ventricles.IsFibrillating && Ventricles.IsSuspected)
        {
            _trust.Forgive();
            Quality.End(nowMs);
            Rates.End(nowMs);
            _asystole.End(nowMs);
        }
        else if (!Ventricles.IsFibrillating && !IsSilent() && !IsPausing())
        {
            int odds = noise - Fixed.Max(Fixed.Max(fibrillation, tachycardia), 0) - _trust.Credit();
            Quality.OnStretch(_trust.HasRunOut(excused: Ventricles.IsLasting) ? Fixed.Max(odds, Evidence.Unit) : odds, nowMs - StretchLagMs, nowMs);
        }

        if (Ventricles.IsLasting && Fixed.Max(fibrillation, tachycardia) > harmless)
        {
            _asystole.OnVentricularRhythm(_history.End - StretchLagMs * 3 / 4 / SampleMs);
        }

        if (Withholds)
        {
            Rate.Reset();
        }

        // Where there has long been nothing but hiss, only peaks that stand well out of it are worth the detector's time.
        bool lost = Quality.IsUnreadable && QualityMonitor.IsHiss(Judge.Activity, Judge.Roughness)
            && _detector.Trail.Sure.SamplesSince(_history.End) > LostSamples;
        _detector.Peaks.LeastSize = lost ? Judge.Activity + 3 * Fixed.Octave / 2 : 0;
    }
}
