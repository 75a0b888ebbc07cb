using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace EcgEdge.Bench.Denoising;

/// <summary>The frequency and the height of each empirical mode at each moment.</summary>
internal static class HilbertSpectrum
{
    private const int Modes = 10;

    public static List<(double Seconds, double Hz, double Height)> Of(double[] samples, double rateHz)
    {
        var points = new List<(double, double, double)>();
        foreach (double[] mode in EmpiricalModes.Of(samples, Modes).SkipLast(1))
        {
            Complex[] analytic = Analytic(mode);
            for (int index = 1; index < mode.Length; index++)
            {
                double hz = (analytic[index] * Complex.Conjugate(analytic[index - 1])).Phase * rateHz / (2 * Math.PI);
                if (hz > 0)
                {
                    points.Add((index / rateHz, hz, analytic[index].Magnitude));
                }
            }
        }

        return points;
    }

    /// <summary>The signal with its negative frequencies moved onto the positive ones.</summary>
    private static Complex[] Analytic(double[] mode)
    {
        Complex[] bins = [.. mode.Select(value => new Complex(value, 0))];
        Fourier.Forward(bins);
        for (int bin = 1; bin < bins.Length; bin++)
        {
            bins[bin] *= 1 + Math.Sign(bins.Length - 2 * bin);
        }

        Fourier.Inverse(bins);
        return bins;
    }
}
