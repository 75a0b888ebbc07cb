using EcgEdge.Signal.Filtering;

namespace EcgEdge.Signal.Detection;

/// <summary>The person's QRS shapes, and how well the latest peak fits them.</summary>
internal sealed class ShapeBank
{
    public const int WeightOfABeat = 256;

    /// <summary>Each beat takes one part in this many off every weight, so the weights sum to this many beats.</summary>
    public const int MemoryBeats = 128;

    private const int Capacity = 6;

    /// <summary>A correlation of 0.93 makes a beat one of a shape.</summary>
    private const int Member = 952;

    /// <summary>A shape with this many sure beats is no chance likeness of noise.</summary>
    private const int EstablishedCount = 3;

    public readonly FineShape Fine;

    /// <summary>The shape of normally conducted beats, as far as can be told. Null until the first beat.</summary>
    public Shape? Normal;

    /// <summary>The latest peak's best shape, and its correlation with that, with the normal one and with any established one.</summary>
    public Shape? Best;
    public int BestFit;
    public int NormalFit;
    public int EstablishedFit;

    /// <summary>The peak's size against the established shape that it fits best.</summary>
    public int EstablishedSize;

    private readonly Shape[] _shapes = new Shape[Capacity];
    private readonly Outline _up = new();
    private readonly Outline _down = new();
    private readonly SignalHistory _history;
    private int _normalBeats;

    public ShapeBank(SignalHistory history)
    {
        _history = history;
        Fine = new FineShape(history);
        for (int i = 0; i < Capacity; i++)
        {
            _shapes[i] = new Shape();
        }
    }

    public void Reset()
    {
        Normal = null;
        Fine.Reset();
        foreach (Shape shape in _shapes)
        {
            shape.Count = shape.Weight = 0;
        }
    }

    /// <returns>Whether the normal shape fitted so well that it was the only one tried.</returns>
    public bool Match(Peak peak)
    {
        _up.Norm = _down.Norm = 0;
        Shape? normal = Best = Normal;
        if (normal == null)
        {
            BestFit = NormalFit = EstablishedFit = EstablishedSize = 0;
            return true;
        }

        BestFit = NormalFit = EstablishedFit = normal.Correlate(OutlineOf(peak, normal.Upward));
        EstablishedSize = peak.Size - normal.Size;
        if (NormalFit >= Shape.Same)
        {
            return true;
        }

        foreach (Shape shape in _shapes)
        {
            if (shape.Count == 0 || shape == normal)
            {
                continue;
            }

            int fit = shape.Correlate(OutlineOf(peak, shape.Upward));
            if (fit > BestFit)
            {
                BestFit = fit;
                Best = shape;
            }

            if (fit > EstablishedFit && shape.SureCount >= EstablishedCount)
            {
                EstablishedFit = fit;
                EstablishedSize = peak.Size - shape.Size;
            }
        }

        return false;
    }

    /// <summary>Adds the peak that was last matched to its shape, or begins a new shape in place of the rarest.</summary>
    public Shape Learn(Peak peak)
    {
        Shape? rarest = null;
        foreach (Shape each in _shapes)
        {
            each.Weight -= peak.IsSure ? (each.Weight + MemoryBeats - 1) / MemoryBeats : 0;
            if (each != Normal && (rarest == null || each.Weight < rarest.Weight))
            {
                rarest = each;
            }
        }

        Shape shape = BestFit >= Member ? Best! : Begin(rarest!, peak);
        shape.Weight = Fixed.Min(shape.Weight + (peak.IsSure ? WeightOfABeat : WeightOfABeat / 8), WeightOfABeat * MemoryBeats);
        shape.Learn(OutlineOf(peak, shape.Upward), peak);
        Normal ??= shape;

        // The corners change slowly, so once they are known every fourth beat will do.
        if (shape == Normal && (shape.Count == 1 || (peak.IsSure && (shape.Count < 8 || (_normalBeats = (_normalBeats + 1) & 3) == 0))))
        {
            Fine.Compare(peak, shape.Upward);
            Fine.Learn();
        }

        return shape;
    }

    /// <summary>Makes a shape the normal one if it has the better claim, or if its beats are known to be conducted.</summary>
    public void Nominate(Shape shape, bool conducted)
    {
        const int Lead = 16;
        if (shape != Normal && shape.Count > 1 && shape.SureCount > 0 && (conducted || Claim(shape) > Claim(Normal!) + Lead))
        {
            shape.Weight = Fixed.Max(shape.Weight, conducted ? Normal!.Weight : 0);
            Normal!.Weight >>= conducted ? 1 : 0;
            Normal = shape;
            Fine.Reset();
        }
    }

    /// <summary>Normal beats are common and narrow, follow a P wave, and come on time. Ectopic beats can be the most common.</summary>
    private static int Claim(Shape shape) =>
        Fixed.Log(shape.Weight) - 2 * Fixed.Max(shape.WidthMs, 90) + 3 * Fixed.Clamp(shape.Earliness - shape.Pause, -40, 10)
        + Fixed.Clamp(shape.POdds, -128, 128) / 3;

    private Shape Begin(Shape shape, Peak peak)
    {
        // Where the two extremes are much of a size, the normal beats' direction holds.
        shape.Upward = Normal != null && 4 * Fixed.Abs(peak.Lean) < peak.Height ? Normal.Upward : peak.Top == 0;
        shape.Count = shape.SureCount = shape.Weight = shape.Pause = shape.OnsetMs = shape.EndMs = shape.TEndMs = shape.TSlopeMs = 0;
        return shape;
    }

    private Outline OutlineOf(Peak peak, bool upward)
    {
        Outline outline = upward ? _up : _down;
        if (outline.Norm == 0)
        {
            outline.Take(_history, peak, upward);
        }

        return outline;
    }
}
