using System.Runtime.CompilerServices;
using EcgEdge.Signal.Detection;
using EcgEdge.Signal.Filtering;
using EcgEdge.Signal.Networks;
using EcgEdge.Signal.Quality;

namespace EcgEdge.Signal.Rhythm;

/// <summary>Turns windows, silences and beats into findings for the state machine. It works whether or not there are beats.</summary>
internal sealed class RhythmMonitor
{
    private const int SampleMs = EcgAnalyzer.SampleMs;
    private const int WindowSamples = 256;

    /// <summary>A window's verdict tips when about this much of it has changed.</summary>
    private const int WindowLagMs = 2000;
    private const int NotMonitoredMs = 30_000;

    /// <summary>The summed log odds that make each finding. It takes more to end an emergency than to raise it.</summary>
    private const int NoiseOdds = 4 * Inference.Unit;
    private const int VentricularOdds = 7 * Inference.Unit;
    private const int StandstillOdds = 7 * Inference.Unit;
    private const int ConfirmedRhythmOdds = 4 * Inference.Unit;
    private const int RhythmOdds = 10 * Inference.Unit;

    /// <summary>One window's odds of 20 to 1 against standstill.</summary>
    private const int NoStandstillOdds = -3 * Inference.Unit;

    /// <summary>The log activity of fibrillation of about 80 µV from peak to peak.</summary>
    private const int FaintestActivity = 165;

    /// <summary>An amplifier that was driven far off passes no beats for some seconds, so its silence gets this much longer.</summary>
    private const int RecoveryMs = 5500;

    /// <summary>An interval of this share of the mean has room for a beat that was missed.</summary>
    private const int LongPercent = 160;

    /// <summary>After this long with no confident beat the rhythm is lost.</summary>
    private const int LostSamples = 10 * EcgAnalyzer.SampleRateHz;

    public readonly HeartRate Rate = new();
    public readonly RecentBeats Recent;
    public readonly VentricularRun Run;

    /// <summary>The sample from which a job is due.</summary>
    public long DueAt;

    private readonly AnalysisSettings _settings;
    private readonly SignalHistory _history;
    private readonly QrsDetector _detector;
    private readonly MeasurementAlarms _alarms;
    private readonly RhythmStateMachine _machine;
    private readonly WindowClassifier _window;
    private readonly LineCheck _line;
    private readonly OddsSum _noise = new();
    private readonly OddsSum _ventricular = new();
    private readonly OddsSum _fibrillation = new();
    private readonly OddsSum _standstill = new();
    private readonly OddsSum _rhythm = new();
    private long _nextWindow;
    private long _nextSilence;
    private Job _windowStep;
    private bool _damaged;
    private bool _intervalIsWhole;

    /// <summary>Whether there has ever been a heart on the line. Without one, a quiet line more likely means that nobody is connected.</summary>
    private bool _hasSeenHeart;

    /// <summary>The last ventricular waves, which need not be told apart as beats.</summary>
    private long _ventricularMs;

    /// <summary>In asystole, the last beat that was beyond doubt.</summary>
    private long _escapeMs;

    public RhythmMonitor(
        AnalysisSettings settings, SignalHistory history, MainsFilter mains, QrsDetector detector,
        MeasurementAlarms alarms, Inference inference, IAnalysisSink sink)
    {
        _settings = settings;
        _history = history;
        _detector = detector;
        _alarms = alarms;
        _machine = new RhythmStateMachine(sink);
        _line = new LineCheck(history, mains);
        Recent = new RecentBeats(history, detector);
        _window = new WindowClassifier(history, detector, Recent, inference);
        Run = new VentricularRun(settings, detector.Beats, _window, inference);
    }

    public RhythmState State => _machine.State;

    /// <summary>Whether beats go out with no class, rate or measurement.</summary>
    public bool Withholds => _machine.State is RhythmState.Unreadable or RhythmState.NotMonitored or RhythmState.VentricularFibrillation;

    /// <summary>Whether the signal is unreadable, and has never shown a heart.</summary>
    public bool HasShownOnlyNoise => !_hasSeenHeart && Withholds;

    /// <summary>Whether the latest windows have looked like noise, though perhaps not for long enough to say so.</summary>
    public bool SuspectsNoise => _noise.Value > 0;

    public void Restart()
    {
        _nextWindow = _history.End + SignalHistory.Length;
        _nextSilence = DueAt = _history.End;
        _windowStep = Job.OpenWindow;
        Rate.Reset();
        Run.Break();
        _alarms.InterruptRate();
    }

    /// <summary>Ends the episodes, because the signal has been gone too long to say that they last.</summary>
    public void End(long ms, bool keepEmergency)
    {
        _alarms.EndWithoutBeats(ms);
        _alarms.St.Forget(ms);
        _noise.Value = _ventricular.Value = _fibrillation.Value = _standstill.Value = _rhythm.Value = 0;
        if (!keepEmergency)
        {
            _alarms.EndBradycardia(ms);
        }

        if (!keepEmergency || _machine.State < RhythmState.Asystole)
        {
            Find(Finding.SignalLost, ms);
        }
    }

    /// <summary>Adds a beat's interval to the rate, unless it is asystole or may hide a beat.</summary>
    /// <returns>The rate.</returns>
    public int AddInterval(Beat beat)
    {
        int rrMs = beat.RrMs;
        bool isLong = rrMs != Measurement.None && Rate.Count > 0 && rrMs * Rate.Bpm > LongPercent * 600;
        _intervalIsWhole = rrMs != Measurement.None && !(isLong && MayHideBeat(beat));
        if (_intervalIsWhole && rrMs < _settings.AsystoleMs)
        {
            Rate.Add(rrMs);
        }

        return Rate.Bpm;
    }

    /// <param name="beat">The beat as it was reported.</param>
    /// <param name="inTachycardia">What <see cref="Run"/> said of it.</param>
    /// <param name="beyondDoubt">Whether it is confident, clean and of the normal shape.</param>
    public void OnBeat(Beat beat, bool inTachycardia, bool beyondDoubt)
    {
        if (inTachycardia)
        {
            _rhythm.Value = 0;
            Find(Finding.Tachycardia, Run.StartMs, bpm: Run.Bpm);
        }
        else if (beyondDoubt && _machine.State == RhythmState.Asystole)
        {
            // A lone escape beat does not end asystole; a second one in time does.
            if (beat.RMs - _escapeMs < _settings.AsystoleMs)
            {
                Find(Finding.Rhythm, _escapeMs);
            }

            _escapeMs = beat.RMs;
        }

        if (beat.RrMs == Measurement.None || !_intervalIsWhole)
        {
            _alarms.InterruptRate();
            return;
        }

        bool quiet = !SuspectsNoise;
        _alarms.FollowRate(beat, quiet && beat.Quality >= BeatQuality.LeastToTime, quiet && Rate.Count > 1, _history.NowMs);
    }

    /// <summary>The job that is due, once <see cref="DueAt"/> has come. A window takes one job for each frame.</summary>
    [MethodImpl(Compile.Inline)]
    public Job Due() => _history.End >= _nextSilence ? Job.WatchSilence : _history.End > _history.Stop ? Job.FilterFrame : _windowStep;

    /// <returns>Whether there was a silence to explain.</returns>
    public bool WatchSilence()
    {
        BeatHistory beats = _detector.Beats;
        long now = _history.End, lastMs = beats.LastCredibleAt * SampleMs;
        lastMs = lastMs > _ventricularMs ? lastMs : _ventricularMs;
        bool silent = _detector.JudgedUpTo() * SampleMs - lastMs >= _settings.AsystoleMs;
        long earliest = silent ? now + WindowSamples / 2 : (lastMs + _settings.AsystoleMs) / SampleMs + QrsDetector.LookAheadSamples;
        _nextSilence = earliest > now ? earliest : now + 1;
        Schedule();

        // Small, strange beats may be lone P waves, unless the window is sure that there is a QRS.
        silent &= _window.Standstill >= NoStandstillOdds || beats.SamplesSince(_detector.JudgedUpTo()) * SampleMs >= _settings.AsystoleMs;
        if (silent)
        {
            Rate.Reset();
            Run.Break();
            _rhythm.Value = 0;

            // Waves that may yet prove to be ventricular are neither silence nor noise.
            if (_ventricular.Value == 0)
            {
                ExplainSilence(lastMs);
            }
        }

        return silent;
    }

    /// <returns>Whether the window needs measuring.</returns>
    public bool OpenWindow()
    {
        UnreadableCause damage = _line.TakeDamage();
        _damaged = damage != UnreadableCause.None;
        if (_damaged)
        {
            _noise.Value = NoiseOdds;
            Find(Finding.Noise, _history.NowMs - WindowSamples * SampleMs, damage);
        }
        else if (_window.IsSettled(alarmed: _machine.State > RhythmState.Asystole))
        {
            Conclude();
            return false;
        }

        _window.MeasureFrames();
        Continue(Job.MeasureSwings, 1);
        return true;
    }

    public void MeasureSwings()
    {
        _window.MeasureSwings();
        Continue(Job.ClassifyWindow, 1);
    }

    public void ClassifyWindow()
    {
        _window.Classify();
        Conclude();
    }

    /// <summary>Whether samples were bad or at a rail since the beat before.</summary>
    private bool MayHideBeat(Beat beat) =>
        !_history.IsWhole((beat.RMs - beat.RrMs) / SampleMs, beat.RMs / SampleMs) || _line.WasAtRail(SignalHistory.FrameCount);

    private void Continue(Job step, int frames)
    {
        _windowStep = step;
        _nextWindow += frames * SignalHistory.FrameSamples;
        Schedule();
    }

    private void Schedule() => DueAt = _nextSilence < _nextWindow ? _nextSilence : _nextWindow;

    /// <summary>No QRS has been seen for the asystole limit. Either the heart has stopped or the line could hide it.</summary>
    private void ExplainSilence(long sinceMs)
    {
        if (_machine.State == RhythmState.Asystole)
        {
            return;
        }

        LineCheck line = _line;
        line.Measure();
        bool wouldShowQrs = line.Activity <= LineCheck.QuietActivity || _window.Standstill > _window.Noise;
        bool recovering = line.OverloadedMs > sinceMs + WindowLagMs / 2 && _history.NowMs - sinceMs < _settings.AsystoleMs + RecoveryMs;
        UnreadableCause cause = _history.End - _history.BlackoutEnd < SignalHistory.Length ? UnreadableCause.Missing
            : line.IsConstant() ? UnreadableCause.Flat
            : !wouldShowQrs || !_hasSeenHeart ? line.CauseOfNoise(line.Activity, line.Roughness)
            : recovering ? UnreadableCause.Saturation
            : UnreadableCause.None;
        Find(cause == UnreadableCause.None ? Finding.Silence : Finding.Noise, sinceMs, cause);
        if (cause == UnreadableCause.Flat)
        {
            _alarms.EndWithoutBeats(sinceMs);
        }
    }

    /// <summary>Adds a window's verdict to the sums, and acts on any that is full.</summary>
    private void Conclude()
    {
        const int Frames = WindowSamples / SignalHistory.FrameSamples;
        Continue(Job.OpenWindow, _windowStep == Job.OpenWindow ? Frames : Frames - 2);
        WindowClassifier window = _window;
        BeatHistory beats = _detector.Beats;
        long nowMs = _history.NowMs, sinceMs = nowMs - WindowLagMs;
        int noise = window.Noise, standstill = Recent.HasNormalBeat ? Fixed.Min(window.Standstill, -Inference.Unit) : window.Standstill;
        int ventricular = window.Activity > FaintestActivity ? window.Ventricular : Fixed.Min(window.Ventricular, -OddsSum.MostOdds);
        int harmless = Fixed.Max(noise, 0), emergency = Fixed.Max(ventricular, standstill);
        int ventricularLead = ventricular - Fixed.Max(harmless, standstill);
        _hasSeenHeart |= beats.RhythmRuns && Fixed.Max(noise, emergency) < -2 * Inference.Unit;
        FollowVentricles(ventricularLead, sinceMs);

        if (_standstill.Add(standstill - Fixed.Max(harmless, ventricular), sinceMs, StandstillOdds)
            && nowMs - _standstill.SinceMs >= _settings.AsystoleMs)
        {
            // Whatever the detector took for beats meanwhile were P waves or noise.
            long lastMs = beats.LastCredibleAt * SampleMs;
            ExplainSilence(lastMs < _standstill.SinceMs && lastMs > _standstill.SinceMs - WindowLagMs ? lastMs : _standstill.SinceMs);
        }

        if (_noise.Add(noise - Fixed.Max(emergency, 0), sinceMs, NoiseOdds))
        {
            Find(Finding.Noise, _noise.SinceMs, _line.CauseOfNoise(window.Activity, window.Roughness));
        }

        // Rhythmic movement can look readable for a moment. Beats of known shapes in a row spare the wait to rule that out.
        bool afterNoise = _machine.State < RhythmState.Asystole;
        bool beating = !_damaged && beats.Count > 1 && nowMs - beats.LastAt * SampleMs < _settings.AsystoleMs;
        if (_rhythm.Add(beating ? -Fixed.Max(noise, emergency) : -OddsSum.MostOdds, sinceMs, RhythmOdds)
            || (afterNoise && beats.RhythmRuns && _rhythm.Value >= ConfirmedRhythmOdds))
        {
            // Noise counts for as long as beats were withheld. Missing samples must not seem to last longer than they did.
            bool afterGap = (_rhythm.SinceMs - WindowLagMs) / SampleMs < _history.BlackoutEnd;
            Find(Finding.Rhythm, afterNoise && !afterGap ? nowMs : _rhythm.SinceMs);
        }

        if (_machine.State == RhythmState.Unreadable && nowMs - _machine.UnreadableSinceMs >= NotMonitoredMs)
        {
            Find(Finding.LongNoise, _machine.UnreadableSinceMs);
        }

        // Where there has long been nothing but muscle noise, only peaks that stand well out of it are worth the detector's time.
        bool lost = Withholds && LineCheck.IsMuscleNoise(window.Activity, window.Roughness)
            && beats.Confident.SamplesSince(_history.End) > LostSamples;
        _detector.Peaks.LeastSize = lost ? window.Activity + 3 * Fixed.Octave / 2 : 0;
    }

    /// <param name="lead">The window's log odds of VF or VT against the likeliest other thing.</param>
    /// <param name="sinceMs">When the signs in the window are taken to begin.</param>
    private void FollowVentricles(int lead, long sinceMs)
    {
        // Between the two, fibrillation has the benefit of the doubt.
        int overTachycardia = _window.Fibrillation - _window.Tachycardia + Inference.Unit;
        bool fibrillation = _fibrillation.Add(Fixed.Min(lead, overTachycardia), sinceMs, VentricularOdds);
        if (_ventricular.Add(lead, sinceMs, VentricularOdds))
        {
            bool inTachycardia = _machine.State == RhythmState.VentricularTachycardia;
            fibrillation |= !inTachycardia && _fibrillation.Value >= VentricularOdds / 2;
            Find(fibrillation ? Finding.Fibrillation : Finding.Tachycardia,
                inTachycardia ? _fibrillation.SinceMs : _ventricular.SinceMs, bpm: Rate.Bpm);
        }

        if (lead > 0 && _machine.State > RhythmState.Asystole)
        {
            _ventricularMs = sinceMs + WindowLagMs / 4;
        }
    }

    private void Find(Finding finding, long sinceMs, UnreadableCause cause = UnreadableCause.None, int bpm = Measurement.None)
    {
        long nowMs = _history.NowMs;
        if (!_machine.Apply(finding, sinceMs, nowMs, cause, bpm))
        {
            return;
        }

        RhythmState state = _machine.State;
        _rhythm.Value = 0;
        _hasSeenHeart |= state > RhythmState.Asystole;
        if (state == RhythmState.Readable)
        {
            _noise.Value = _standstill.Value = 0;
        }
        else if (state != RhythmState.VentricularTachycardia)
        {
            Rate.Reset();
        }

        // Signs of AF from either side of another state do not add up.
        AtrialFibrillationAlarm atria = _alarms.Atria;
        if (!atria.IsLasting)
        {
            atria.End(nowMs);
        }

        if (state is RhythmState.NotMonitored or RhythmState.Asystole or RhythmState.VentricularFibrillation)
        {
            _alarms.EndWithoutBeats(sinceMs);
        }

        if (state == RhythmState.VentricularFibrillation)
        {
            _alarms.EndBradycardia(sinceMs);
        }
    }
}
