using EcgEdge.Signal.Detection;
using EcgEdge.Signal.Filtering;
using EcgEdge.Signal.Networks;
using EcgEdge.Signal.Waves;

namespace EcgEdge.Signal.Classification;

/// <summary>Classes a beat by its timing, its P wave and how it differs from the person's normal beats.</summary>
internal sealed class BeatClassifier
{
    /// <summary>A beat more than 6% early, in log units, is not on time.</summary>
    private const int Early = -6;

    /// <summary>This many beats of one shape in a row, after P waves, come from the atria however they look.</summary>
    private const int ConductedRun = 10;

    public readonly BeatTiming Timing = new();

    /// <summary>Whether the last beat needed the network.</summary>
    public bool WasWeighed;

    private readonly Contour _contour = new();
    private readonly SignalHistory _history;
    private readonly ShapeBank _shapes;
    private readonly QrsDetector _detector;
    private readonly QrsDelineator _complex;
    private readonly PWaveFinder _pWave;
    private readonly Evidence _evidence;
    private Shape? _lastShape;
    private int _run;
    private int _plainBeats;
    private int _lastMisfit;
    private bool _lastWasEarly;
    private bool _lastWasVentricular;

    public BeatClassifier(SignalHistory history, QrsDetector detector, QrsDelineator complex, PWaveFinder pWave, Evidence evidence)
    {
        _history = history;
        _shapes = detector.Shapes;
        _detector = detector;
        _complex = complex;
        _pWave = pWave;
        _evidence = evidence;
    }

    public void Reset()
    {
        Timing.Reset();
        _contour.Reset();
        _lastShape = null;
        _lastMisfit = 0;
        _lastWasEarly = _lastWasVentricular = false;
    }

    public bool HasNormalShape(Qrs qrs) => qrs.Shape == _shapes.Normal || qrs.NormalFit >= Shape.Familiar;

    /// <param name="qrs">The beat.</param>
    /// <param name="beat">Its interval, QRS and P wave.</param>
    /// <param name="fibrillating">Whether atrial fibrillation lasts. Then no beat is due at any one time, so none is early.</param>
    /// <param name="inVentricularRhythm">Whether such a rhythm lasts, whose beats must not come to be the normal ones.</param>
    public BeatClass Classify(Qrs qrs, Beat beat, bool fibrillating, bool inVentricularRhythm)
    {
        Shape shape = qrs.Shape!;
        int recent = Fixed.Log(Timing.RecentMs);
        Remember(shape, beat, Timing.Interval - recent);
        _run = shape == _lastShape ? Fixed.Min(_run + 1, ConductedRun) : 0;
        if (!inVentricularRhythm)
        {
            _shapes.Nominate(shape, conducted: _run == ConductedRun && shape.POdds > 0);
        }

        bool normalShape = HasNormalShape(qrs);
        WasWeighed = !normalShape || !IsPlainlyNormal(qrs, beat, fibrillating);

        // While beats are plain, every fourth is enough to keep the normal contour up to date.
        _plainBeats = WasWeighed || Timing.Count < 8 ? 0 : (_plainBeats + 1) & 3;
        if (_plainBeats == 0)
        {
            _contour.Compare(_history.Low, Slopes.PositionAt(_history.IndexOf(qrs.At), 0), _complex.IsoelectricMicrovolts);
        }

        BeatClass result = BeatClass.Normal;
        if (WasWeighed)
        {
            DescribeShape(_evidence.Inputs, qrs, beat);
            DescribeTiming(_evidence.Inputs, shape, recent, _detector.SamplesToNext(qrs) * EcgAnalyzer.SampleMs);
            result = Likeliest(_evidence.Weigh(Question.BeatClass, qrs.At));
            result = fibrillating && result == BeatClass.Supraventricular ? BeatClass.Normal : result;
        }

        bool ventricular = result == BeatClass.Ventricular;
        if (normalShape && !ventricular)
        {
            if (_plainBeats == 0)
            {
                _contour.Learn();
            }

            if (!_lastWasVentricular && Timing.Count > 0)
            {
                Timing.LearnNormal(onTime: result == BeatClass.Normal && !_lastWasEarly);
            }
        }

        _lastShape = shape;
        _lastMisfit = BeatTrail.Misfit(qrs.NormalFit);
        _lastWasEarly = result == BeatClass.Supraventricular;
        _lastWasVentricular = ventricular;
        return result;
    }

    private static BeatClass Likeliest(int[] odds)
    {
        int best = Fixed.Max(odds[0], Fixed.Max(odds[1], odds[2]));
        return best <= 0 ? BeatClass.Normal
            : best == odds[1] ? BeatClass.Ventricular
            : best == odds[0] ? BeatClass.Supraventricular
            : BeatClass.Fusion;
    }

    /// <summary>The usual shape and size, on time and after the usual P wave. Most beats are, and need no network.</summary>
    private bool IsPlainlyNormal(Qrs qrs, Beat beat, bool fibrillating)
    {
        if (Timing.Count == 0)
        {
            return true;
        }

        Shape normal = _shapes.Normal!;
        return Fixed.Abs(qrs.Size - normal.Size) < Fixed.Octave / 3 && (fibrillating
            ? qrs.NormalFit >= Shape.Familiar
            : qrs.Shape == normal && Timing.Interval - Timing.Normal > Early && Timing.Interval - Fixed.Log(Timing.LongMs) > 2 * Early
                && beat.PrMs != Measurement.None && _pWave.Pattern.Likeness > 64);
    }

    private void Remember(Shape shape, Beat beat, int earliness)
    {
        shape.WidthMs = shape.Mean(shape.WidthMs, beat.QrsMs);
        shape.POdds = shape.Mean(shape.POdds, _pWave.Odds);
        shape.Earliness = shape.Mean(shape.Earliness, earliness);
        if (_lastShape != null && _lastShape.Count > 0)
        {
            _lastShape.Pause = _lastShape.Mean(_lastShape.Pause, earliness);
        }
    }

    private void DescribeShape(int[] x, Qrs qrs, Beat beat)
    {
        Shape shape = qrs.Shape!, normal = _shapes.Normal!;

        // The beat itself. A ventricular beat is wide and slow to start, and its T wave points against its QRS.
        x[0] = beat.QrsMs;
        x[1] = qrs.Sharpness;
        x[2] = beat.QrsOnsetMs;
        x[3] = Fixed.Share(_contour.QrsArea < 0 ? -_contour.TArea : _contour.TArea, Fixed.Abs(_contour.QrsArea));
        x[4] = _pWave.Odds;
        x[5] = _pWave.Pattern.Likeness;
        x[6] = _pWave.Pattern.Coherence;

        // Against the normal beats.
        x[7] = shape == normal ? 0 : BeatTrail.Misfit(qrs.NormalFit);
        x[8] = beat.QrsMs - normal.WidthMs;
        x[9] = qrs.Sharpness - normal.Sharpness;
        x[10] = qrs.Size - normal.Size;
        x[11] = _contour.QrsDistance;
        x[12] = _contour.TDistance;
        x[13] = _pWave.Odds - normal.POdds;

        // Its shape's record, and how far noise could explain an odd look.
        x[14] = Fixed.Log(shape.Weight) - Fixed.Log(normal.Weight);
        x[15] = Fixed.Log(shape.Count);
        x[16] = shape.WidthMs - normal.WidthMs;
        x[17] = shape.POdds;
        x[18] = _complex.Noise - qrs.Size;
        x[19] = _detector.Trail.Clutter;
        x[20] = _detector.Trail.MeanMisfit;
        x[21] = qrs.Odds;
    }

    private void DescribeTiming(int[] x, Shape shape, int recent, int nextMs)
    {
        BeatTiming timing = Timing;
        x[22] = timing.Interval;
        x[23] = timing.Interval - timing.Normal;
        x[24] = timing.Interval - recent;
        x[25] = timing.Interval - Fixed.Log(timing.LongMs);
        x[26] = timing.Interval - timing.Before;
        x[27] = timing.Interval - timing.TwoBefore;
        x[28] = timing.Irregularity;
        x[29] = shape.Earliness;
        x[30] = shape.Pause;
        x[31] = _lastMisfit;
        x[32] = Fixed.Min(nextMs, 500);
    }
}
