namespace EcgEdge.Bench.Denoising;

/// <summary>Fourth-order Butterworth filters, run forwards and then backwards so that no wave is moved or skewed.</summary>
/// <remarks>
/// The gain at a corner is therefore a half. They are second-order sections in doubles, as a corner at a ten-thousandth of
/// the rate is beyond the single-precision filters of NWaves.
/// </remarks>
internal static class Butterworth
{
    /// <summary>Twice the cosine of each pair of poles' angle.</summary>
    private static readonly double[] Dampings = [2 * Math.Cos(Math.PI / 8), 2 * Math.Cos(3 * Math.PI / 8)];

    public static double[] HighPass(double[] samples, double cornerHz, double rateHz) => Run(samples, cornerHz / rateHz, high: true);

    public static double[] LowPass(double[] samples, double cornerHz, double rateHz) => Run(samples, cornerHz / rateHz, high: false);

    private static double[] Run(double[] samples, double corner, bool high)
    {
        double[] output = [.. samples];
        double k = double.TanPi(corner);
        for (int pass = 0; pass < 2; pass++)
        {
            foreach (double damping in Dampings)
            {
                double norm = 1 / (1 + damping * k + k * k);
                double b0 = high ? norm : k * k * norm;
                double b1 = high ? -2 * b0 : 2 * b0;
                double a1 = 2 * (k * k - 1) * norm;
                double a2 = (1 - damping * k + k * k) * norm;

                // It starts as if the first value had always been there.
                double x1 = output.FirstOrDefault();
                double y1 = high ? 0 : x1;
                (double x2, double y2) = (x1, y1);
                foreach (ref double sample in output.AsSpan())
                {
                    double y = b0 * (sample + x2) + b1 * x1 - a1 * y1 - a2 * y2;
                    (x2, x1, y2, y1, sample) = (x1, sample, y1, y, y);
                }
            }

            Array.Reverse(output);
        }

        return output;
    }
}
