using EcgEdge.Signal.Classification;
using EcgEdge.Signal.Detection;
using EcgEdge.Signal.Filtering;
using EcgEdge.Signal.Networks;
using EcgEdge.Signal.Rhythm;
using EcgEdge.Signal.St;
using EcgEdge.Signal.Waves;

namespace EcgEdge.Signal;

/// <summary>Takes each detected beat through its measurements, a slice of work at a time, and reports it.</summary>
internal sealed class BeatPipeline
{
    private const int SampleMs = EcgAnalyzer.SampleMs;

    /// <summary>The P wave search reaches this far back from R. A beat that has waited longer goes unmeasured.</summary>
    private const int OldestSamples = SignalHistory.Length - 200;

    /// <summary>A QRS and the filters' spread begin up to this long before its R.</summary>
    private const int QrsLeadMs = 72;

    /// <summary>What each slice can cost, in IL instructions. A wave costs its search, and more for each candidate weighed.</summary>
    private const int ComplexCost = 9000;
    private const int SearchCost = 2800;
    private const int CandidateCost = 2200;
    private const int WaveCost = SearchCost + 2 * CandidateCost;
    private const int PlainClassCost = 1700;
    private const int ClassCost = 4200;
    private const int ReportCost = 3200;

    private readonly Beat _beat = new();
    private readonly SignalHistory _history;
    private readonly QrsDetector _detector;
    private readonly RhythmMonitor _rhythm;
    private readonly IAnalysisSink _sink;
    private readonly QrsDelineator _complex;
    private readonly PWaveFinder _pWave;
    private readonly TWaveFinder _tWave;
    private readonly BeatClassifier _classifier;
    private readonly StMonitor _st;
    private readonly LongQtAlarm _longQt;
    private readonly AtrialFibrillationAlarm _atria;
    private Slice _slice;
    private int _number;
    private bool _hasLast;
    private bool _lastWasNormal;
    private int _lastEndMs;

    public BeatPipeline(AnalysisSettings settings, SignalHistory history, short[][] leads, QrsDetector detector, RhythmMonitor rhythm, Evidence evidence, IAnalysisSink sink)
    {
        _history = history;
        _detector = detector;
        _rhythm = rhythm;
        _sink = sink;
        var slopes = new Slopes(history);
        _complex = new QrsDelineator(history, evidence);
        _pWave = new PWaveFinder(history, _complex, slopes, evidence);
        _tWave = new TWaveFinder(history, _complex, slopes, evidence);
        _classifier = new BeatClassifier(history, detector, _complex, _pWave, evidence);
        _st = new StMonitor(history, leads, settings, sink);
        _longQt = new LongQtAlarm(settings, sink);
        _atria = new AtrialFibrillationAlarm(_classifier.Timing, _pWave, evidence, sink);
    }

    private enum Slice
    {
        Complex,
        PWave,
        Class,
        TWave,
        Report,
    }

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

    public void End(long ms)
    {
        _st.Forget(ms);
        _longQt.End(ms);
        _atria.End(ms);
    }

    /// <summary>Does the oldest beat's next slice, if it is due and fits.</summary>
    /// <returns>Its cost, or 0 for none.</returns>
    public int Work(int allowance)
    {
        Qrs qrs = _detector.Found[0];
        if (_slice is not (Slice.Complex or Slice.Report) && _history.End - qrs.At > OldestSamples)
        {
            _slice = Slice.Report;
        }

        switch (_slice)
        {
            case Slice.Complex:
                return allowance < ComplexCost ? 0 : MeasureComplex(qrs);
            case Slice.PWave:
                return allowance < WaveCost ? 0 : MeasurePWave(qrs);
            case Slice.Class:
                return allowance < ClassCost ? 0 : Classify(qrs);
            case Slice.TWave:
                bool due = _detector.FoundCount > 1 || _history.End - qrs.At >= TWaveFinder.SamplesNeeded(_classifier.Timing.RecentMs);
                return allowance < WaveCost || !due ? 0 : MeasureTWave(qrs);
            default:
                return allowance < ReportCost ? 0 : Report(qrs);
        }
    }

    private int MeasureComplex(Qrs qrs)
    {
        Beat beat = _beat;
        bool inReach = _history.End - qrs.At <= OldestSamples;
        if (inReach)
        {
            _complex.PlaceR(qrs);
        }

        // A QRS that the signal's start or end has cut through has no R to report.
        if (qrs.At <= _history.Start || qrs.At >= _history.Stop - 1)
        {
            _detector.DropOldestFound();
            return ReportCost;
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
        if (!inReach || !_history.IsWhole(qrs.At - QrsDelineator.Reach, qrs.At + QrsDelineator.Reach))
        {
            beat.Class = _classifier.HasNormalShape(qrs) ? BeatClass.Normal : BeatClass.Unknown;
            _slice = Slice.Report;
            return ReportCost;
        }

        _complex.Measure(qrs, beat);
        _slice = Slice.PWave;
        if (_classifier.Timing.RecentMs < PWaveFinder.MergedRrMs)
        {
            _pWave.Pass();
            _slice = Slice.Class;
        }

        return ComplexCost;
    }

    private int MeasurePWave(Qrs qrs)
    {
        int roomMs = _history.WholeSamplesBefore(qrs.At) * SampleMs;
        roomMs = _beat.RrMs == Measurement.None ? roomMs : Fixed.Min(roomMs, _beat.RrMs - _lastEndMs);
        _pWave.Measure(qrs, _beat, roomMs, _classifier.HasNormalShape(qrs), _classifier.Timing.Irregularity, _atria.IsLasting);
        _slice = Slice.Class;
        return SearchCost + _pWave.Weighed * CandidateCost;
    }

    private int Classify(Qrs qrs)
    {
        _beat.Class = _classifier.Classify(qrs, _beat, _atria.IsLasting, _rhythm.Ventricles.IsLasting);
        _slice = _rhythm.Withholds || _classifier.Timing.RecentMs < PWaveFinder.MergedRrMs ? Slice.Report : Slice.TWave;
        return _classifier.WasWeighed ? ClassCost : PlainClassCost;
    }

    private int MeasureTWave(Qrs qrs)
    {
        int roomMs = Fixed.Min(_detector.SamplesToNext(qrs) * SampleMs - QrsLeadMs, _history.WholeSamplesAfter(qrs.At) * SampleMs);
        _tWave.Measure(qrs, _beat, _classifier.Timing.RecentMs, roomMs);
        _slice = Slice.Report;
        return SearchCost + _tWave.Weighed * CandidateCost;
    }

    private int Report(Qrs qrs)
    {
        Beat beat = _beat;
        long nowMs = (_history.End < _history.Stop ? _history.End : _history.Stop) * SampleMs;
        _rhythm.Judge.OnBeat(qrs, beat, _complex.IsoelectricMicrovolts);

        // The next P wave may ride on the tail of this T wave, but lies behind its peak.
        _lastEndMs = beat.TEndMs == Measurement.None ? 240 : (beat.TPeakMs + 3 * beat.TEndMs) / 4;
        if (_rhythm.Withholds)
        {
            beat.Clear();
        }
        else
        {
            AddAverages(qrs, beat);
        }

        _lastWasNormal = beat.Class == BeatClass.Normal;
        _number += _number < int.MaxValue ? 1 : 0;
        _sink.OnBeat(beat);
        _rhythm.OnBeat(beat, _classifier.HasNormalShape(qrs), nowMs);
        if (_rhythm.TrustsBeats && !_rhythm.Ventricles.IsLasting)
        {
            _atria.OnBeat(beat, nowMs);
            _longQt.OnBeat(beat, nowMs);
            _st.OnBeat(beat, _number, nowMs);
        }

        _detector.DropOldestFound();
        _slice = Slice.Complex;
        return ReportCost;
    }

    private void AddAverages(Qrs qrs, Beat beat)
    {
        beat.HeartRateBpm = _rhythm.AddInterval(beat.RrMs);
        QtCorrection.Apply(beat);
        bool clean = beat.QrsMs != Measurement.None && _rhythm.TrustsBeats && _classifier.HasNormalShape(qrs);
        bool normal = clean && beat.Class == BeatClass.Normal;
        _longQt.Smooth(beat, normal && _lastWasNormal && beat.HeartRateBpm != Measurement.None && _tWave.IsClear(beat));
        if ((normal || (clean && beat.Class == BeatClass.Supraventricular))
            && _history.End - qrs.At <= OldestSamples && _history.IsWhole(qrs.At, qrs.At + StMonitor.Reach))
        {
            _st.Measure(qrs, beat, _complex.IsoelectricAt);
        }
    }
}
