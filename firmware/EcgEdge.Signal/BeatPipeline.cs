using System.Runtime.CompilerServices;
using EcgEdge.Signal.Classification;
using EcgEdge.Signal.Detection;
using EcgEdge.Signal.Filtering;
using EcgEdge.Signal.Networks;
using EcgEdge.Signal.Quality;
using EcgEdge.Signal.Rhythm;
using EcgEdge.Signal.St;
using EcgEdge.Signal.Waves;

namespace EcgEdge.Signal;

/// <summary>Takes each detected beat through its measurements, a job at a time, and reports it.</summary>
internal sealed class BeatPipeline
{
    private const int SampleMs = EcgAnalyzer.SampleMs;

    /// <summary>A QRS and the filters' spread begin up to this long before its R.</summary>
    private const int QrsLeadMs = 72;

    /// <summary>A beat is paced if a spike came from this long before its QRS to just after its R. One in the atria comes earlier.</summary>
    private const int SpikeBeforeQrsMs = 124;
    private const int SpikeAfterMs = 16;

    /// <summary>Stands in for the onset of a QRS that was not measured.</summary>
    private const int UsualOnsetMs = -48;

    /// <summary>The R of a wide beat can lie late in it.</summary>
    private const int WideQrsMs = 120;
    private const int SpikeBeforeWideMs = 260;

    private const int MeasuredWaveInEvery = 3;
    private const int FlutterRrMs = 290;

    private readonly Beat _beat = new();
    private readonly SignalHistory _history;
    private readonly PacingSpikes _spikes;
    private readonly QrsDetector _detector;
    private readonly RhythmMonitor _rhythm;
    private readonly MeasurementAlarms _alarms;
    private readonly IAnalysisSink _sink;
    private readonly QrsDelineator _complex;
    private readonly PWaveFinder _pWave;
    private readonly TWaveFinder _tWave;
    private readonly BeatClassifier _classifier;

    /// <summary>What the oldest beat needs next.</summary>
    private Job _step = Job.MeasureQrs;
    private int _number;
    private int _waves;
    private bool _hasLast;
    private bool _lastWasNormal;
    private int _lastEndMs;

    public BeatPipeline(
        SignalHistory history, PacingSpikes spikes, QrsDetector detector, RhythmMonitor rhythm,
        MeasurementAlarms alarms, Inference inference, IAnalysisSink sink)
    {
        _history = history;
        _spikes = spikes;
        _detector = detector;
        _rhythm = rhythm;
        _alarms = alarms;
        _sink = sink;
        var slopes = new Slopes(history);
        _complex = new QrsDelineator(history, inference);
        _pWave = new PWaveFinder(history, _complex, slopes, inference);
        _tWave = new TWaveFinder(history, _complex, slopes, inference);
        _classifier = new BeatClassifier(history, detector, _complex, _pWave, inference);
    }

    /// <summary>Whether VT may have to be told from the beats' classes: it is not raised yet, and the last came slower than flutter.</summary>
    public bool AlarmNeedsQrs => _rhythm.State <= RhythmState.Asystole && _beat.RrMs is Measurement.None or > FlutterRrMs;

    private bool WavesMerge => _classifier.Timing.RecentMs < PWaveFinder.MergedRrMs;

    /// <summary>Starts after a gap, across which there is no interval.</summary>
    public void Restart(bool forget)
    {
        _hasLast = _lastWasNormal = false;
        if (forget)
        {
            _classifier.Reset();
            _pWave.Reset();
        }
    }

    /// <summary>The oldest beat's next job. Its T wave has to wait for the signal, or for the next beat.</summary>
    [MethodImpl(Compile.Inline)]
    public Job Due() =>
        _step != Job.MeasureTWave || _detector.FoundCount > 1
        || _history.End - _detector.Found[0].At >= TWaveFinder.SamplesNeeded(_classifier.Timing.RecentMs) ? _step : Job.None;

    /// <param name="measure">False to report the beat with its time alone.</param>
    /// <returns>Whether it was measured.</returns>
    public bool MeasureQrs(bool measure)
    {
        Qrs qrs = _detector.Found[0];
        Beat beat = _beat;
        _complex.PlaceR(qrs);

        // A QRS that the signal's start or end has cut through has no R to report.
        if (qrs.At <= _history.Start || qrs.At >= _history.Stop - 1)
        {
            _detector.DropOldestFound();
            return false;
        }

        long rrMs = qrs.At * SampleMs - beat.RMs;
        beat.Clear();
        beat.RMs = qrs.At * SampleMs;
        beat.FoundBySearchBack = qrs.FoundBySearchBack;
        if (_hasLast && rrMs <= short.MaxValue)
        {
            beat.RrMs = (int)rrMs;
            _classifier.Timing.Add(beat.RrMs);
        }

        _hasLast = true;

        // The waves of fibrillation go out unmeasured. A few are measured all the same, to see whether a rhythm is back.
        bool isWave = _rhythm.State == RhythmState.VentricularFibrillation && !_classifier.HasNormalShape(qrs);
        _waves = isWave ? (_waves + 1) % MeasuredWaveInEvery : 0;
        if (_waves > 0 || !measure || !_history.IsWhole(qrs.At - QrsDelineator.Reach, qrs.At + QrsDelineator.Reach))
        {
            beat.Class = _classifier.HasNormalShape(qrs) ? BeatClass.Normal : BeatClass.Unknown;
            beat.Paced = FollowsSpike(qrs, SpikeBeforeQrsMs - UsualOnsetMs);
            _step = Job.ReportBeat;
            return false;
        }

        _complex.Measure(qrs, beat);
        beat.Paced = FollowsSpike(qrs, beat.QrsMs >= WideQrsMs ? SpikeBeforeWideMs : SpikeBeforeQrsMs - beat.QrsOnsetMs);
        if (beat.Paced && beat.QrsMs >= WideQrsMs)
        {
            _spikes.NoteCapture();
        }

        _step = Job.MeasurePWave;
        if (WavesMerge)
        {
            _pWave.Pass();
            _step = Job.ClassifyBeat;
        }

        return true;
    }

    /// <param name="search">False to leave the wave unmeasured.</param>
    public void MeasurePWave(bool search)
    {
        Qrs qrs = _detector.Found[0];
        int roomMs = _history.WholeSamplesBefore(qrs.At) * SampleMs;
        roomMs = _beat.RrMs == Measurement.None ? roomMs : Fixed.Min(roomMs, _beat.RrMs - _lastEndMs);
        bool usual = _classifier.HasNormalShape(qrs);
        _pWave.Measure(qrs, _beat, roomMs, usual, _classifier.Timing.Irregularity, _alarms.Atria.IsLasting, search);
        _step = Job.ClassifyBeat;
    }

    public void Classify()
    {
        _classifier.Classify(_detector.Found[0], _beat, _alarms.Atria.IsLasting, _rhythm.State > RhythmState.Asystole);
        bool inTachycardia = _rhythm.State == RhythmState.VentricularTachycardia && _beat.Class == BeatClass.Ventricular;
        bool hasOwnT = !WavesMerge && !inTachycardia && _beat.Class != BeatClass.Unknown;
        _step = hasOwnT && !_rhythm.Withholds ? Job.MeasureTWave : Job.ReportBeat;
    }

    /// <param name="search">False to leave the wave unmeasured.</param>
    public void MeasureTWave(bool search)
    {
        _step = Job.ReportBeat;
        if (search)
        {
            Qrs qrs = _detector.Found[0];
            int nextMs = _detector.SamplesToNext(qrs) * SampleMs, meanRrMs = _classifier.Timing.RecentMs;
            int roomMs = Fixed.Min(nextMs - QrsLeadMs, _history.WholeSamplesAfter(qrs.At) * SampleMs);

            // The next beat is not known yet if it is over half a second off. Its P wave is due where this one's lay.
            int nextPMs = !_pWave.IsLikely(_beat) ? short.MaxValue : Fixed.Min(nextMs, meanRrMs + meanRrMs / 16) + _beat.PPeakMs;
            _tWave.Measure(qrs, _beat, meanRrMs, roomMs, nextPMs);
        }
    }

    public void Report()
    {
        Qrs qrs = _detector.Found[0];
        Beat beat = _beat;
        RhythmMonitor rhythm = _rhythm;
        int quality = beat.Quality;
        bool normalShape = _classifier.HasNormalShape(qrs);
        rhythm.Recent.Add(qrs, beat, _classifier, _pWave.Odds);
        bool inTachycardia = rhythm.Run.Add(qrs, beat, _classifier, _complex, _pWave.Odds, rhythm.Withholds);

        if (beat.RMs < 1000)
        {
            KeepOnsetsInSignal(beat, -(int)beat.RMs);
        }

        // The next P wave may ride on the tail of this T wave, but lies behind its peak.
        _lastEndMs = beat.TEndMs == Measurement.None || !_tWave.IsLikely ? 240 : (beat.TPeakMs + 3 * beat.TEndMs) / 4;
        bool steady = rhythm.State == RhythmState.Readable && !rhythm.SuspectsNoise;
        if (rhythm.Withholds)
        {
            beat.Clear();
            beat.Quality = quality;
        }
        else
        {
            AddAverages(qrs, beat, steady && normalShape && quality >= BeatQuality.LeastToAverage);
        }

        _lastWasNormal = beat.Class == BeatClass.Normal;
        if (!rhythm.HasShownOnlyNoise || quality >= BeatQuality.LeastToClass)
        {
            _number += _number < int.MaxValue ? 1 : 0;
            _sink.OnBeat(beat);
        }

        rhythm.OnBeat(beat, inTachycardia, normalShape && qrs.Odds >= PeakClassifier.Confident && quality >= BeatQuality.LeastToTime);
        if (steady && !inTachycardia)
        {
            long nowMs = _history.NowMs;
            _alarms.Atria.OnBeat(beat, _classifier.Timing, _pWave, nowMs);
            _alarms.LongQt.OnBeat(beat, nowMs);
            _alarms.St.OnBeat(beat, _number, nowMs);
        }

        _detector.DropOldestFound();
        _step = Job.MeasureQrs;
    }

    /// <summary>Onsets are estimates, which can fall before the first sample.</summary>
    private static void KeepOnsetsInSignal(Beat beat, int firstMs)
    {
        if (beat.POnsetMs < firstMs)
        {
            beat.POnsetMs = beat.POnsetMicrovolts = beat.PrMs = Measurement.None;
        }

        if (beat.QrsMs > 0 && beat.QrsOnsetMs < firstMs)
        {
            beat.QrsMs = beat.QrsEndMs - (beat.QrsOnsetMs = firstMs);
        }
    }

    private bool FollowsSpike(Qrs qrs, int withinMs)
    {
        int span = (withinMs + SpikeAfterMs) / SampleMs;
        return _spikes.SamplesBefore(qrs.At + SpikeAfterMs / SampleMs, span) < span;
    }

    private void AddAverages(Qrs qrs, Beat beat, bool clean)
    {
        beat.HeartRateBpm = _rhythm.AddInterval(beat);
        QtCorrection.Apply(beat);
        bool normal = clean && !beat.Paced && beat.Class == BeatClass.Normal;
        _alarms.LongQt.Smooth(beat, normal && _lastWasNormal, _tWave.IsClear(beat, _pWave.Odds));
        bool conducted = normal || (clean && beat.Class == BeatClass.Supraventricular);
        if (conducted && _history.IsWhole(qrs.At, qrs.At + StMonitor.Reach))
        {
            _alarms.St.Measure(qrs, beat, _complex.IsoelectricAt);
        }
    }
}
