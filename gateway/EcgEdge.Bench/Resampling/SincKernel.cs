using System.Runtime.CompilerServices;

namespace EcgEdge.Bench.Resampling;

/// <summary>A Kaiser-windowed sinc, tabulated for each position that an output sample can take between two inputs.</summary>
/// <remarks>It is flat to 0.4 of the lower of the two rates, and 60 dB down from 0.6 of it.</remarks>
internal sealed class SincKernel
{
    /// <summary>Rows are a whole number of eight-lane vectors long.</summary>
    public const int Lanes = 8;

    /// <summary>Twice the half width, rounded up to whole vectors.</summary>
    public const int FewestTaps = 24;

    private const int HalfWidthInSlowSamples = 11;
    private const double KaiserBeta = 6.8;

    /// <summary>Where the rates have no small ratio, times are rounded to this fraction of a slow sample.</summary>
    private const int FinestPhases = 2048;

    private readonly long _denominator;

    /// <param name="step">With <paramref name="denominator"/>, the input samples to one output sample, in lowest terms.</param>
    /// <param name="denominator">The number of distinct positions between two inputs.</param>
    public SincKernel(long step, long denominator)
    {
        _denominator = denominator;
        double stretch = Math.Max(1, (double)step / denominator);
        Taps = (int)Math.Ceiling(2 * HalfWidthInSlowSamples * stretch / Lanes) * Lanes;
        Phases = (int)Math.Min(denominator, Math.Ceiling(FinestPhases / stretch));
        Weights = new float[(Phases + 1) * Taps];

        double[] row = new double[Taps];
        for (int phase = 0; phase <= Phases; phase++)
        {
            double sum = 0;
            for (int tap = 0; tap < Taps; tap++)
            {
                double offset = tap - Centre - (double)phase / Phases;
                double edge = offset / (Taps / 2);
                row[tap] = Sinc(offset / stretch) * BesselI0(KaiserBeta * Math.Sqrt(1 - edge * edge));
                sum += row[tap];
            }

            for (int tap = 0; tap < Taps; tap++)
            {
                Weights[phase * Taps + tap] = (float)(row[tap] / sum);
            }
        }
    }

    public int Taps { get; }

    /// <summary>The tap of the last input at or before the output.</summary>
    public int Centre => Taps / 2 - 1;

    public int Phases { get; }

    /// <summary>One row of <see cref="Taps"/> for each phase from 0 to <see cref="Phases"/> inclusive. Each sums to 1.</summary>
    public float[] Weights { get; }

    /// <summary>The first weight for an output that lies so many parts of the denominator after the centre tap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float Row(long fraction) =>
        ref Weights[(Phases == _denominator ? fraction : (fraction * Phases + _denominator / 2) / _denominator) * Taps];

    private static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);

    private static double BesselI0(double x)
    {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-12; k++)
        {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }

        return sum;
    }
}
