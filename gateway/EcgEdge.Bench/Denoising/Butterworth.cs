using EcgEdge.Bench.Measures;

namespace EcgEdge.Bench.Denoising;

/// <summary>Fourth-order Butterworth filters, run forwards and then backwards so that no wave is moved or skewed.</summary>
/// <remarks>The gain at a corner is therefore a half.</remarks>
internal static class Butterworth
{
    /// <summary>Twice the cosine of each pair of poles' angle.</summary>
    private static readonly double[] Dampings = [2 * Math.Cos(Math.PI / 8), 2 * Math.Cos(3 * Math.PI / 8)];

    public static double[] HighPass(double[] samples, double cornerHz, double rateHz) => Run(samples, cornerHz / rateHz, high: true);

    public static double[] LowPass(double[] samples, double cornerHz, double rateHz) => Run(samples, cornerHz / rateHz, high: false);

    private static double[] Run(double[] samples, double corner, bool high)
    {
        double[] output = [.. samples];
        for (int pass = 0; pass < 2; pass++)
        {
            foreach (double damping in Dampings)
            {
                // It starts as if the first value had always been there.
                var section = FilterSection.TwoPole(corner, damping, high);
                double level = output.FirstOrDefault();
                foreach (ref double sample in output.AsSpan())
                {
                    sample = section.Next(sample - level) + (high ? 0 : level);
                }
            }

            Array.Reverse(output);
        }

        return output;
    }
}
