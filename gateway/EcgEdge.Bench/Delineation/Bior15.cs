namespace EcgEdge.Bench.Delineation;

/// <summary>The continuous transform with the analysis wavelet bior1.5.</summary>
/// <remarks>
/// The wavelet is odd: the mean over half a scale after a moment, less that before it, with small ripples outside. So the
/// transform has a lobe on each slope of a wave and a zero on its peak.
/// </remarks>
internal static class Bior15
{
    private const int Refinements = 6;

    /// <summary>The low-pass filter whose cascade draws the scaling function, over 128.</summary>
    private static readonly int[] LowPass = [3, -3, -22, 22, 128, 128, 22, -22, -3, 3];
    private static readonly double[] Scaling = Cascade();

    /// <summary>The transform at one scale. A step of height h gives about h, and the ends of the signal are held.</summary>
    public static float[] Transform(float[] samples, double scaleSamples)
    {
        double[] taps = Taps(scaleSamples);
        float[] output = new float[samples.Length];
        for (int index = 0; index < samples.Length; index++)
        {
            double sum = 0;
            for (int tap = 1; tap < taps.Length; tap++)
            {
                sum += taps[tap] * (samples[Math.Min(index + tap, samples.Length - 1)] - samples[Math.Max(index - tap, 0)]);
            }

            output[index] = (float)sum;
        }

        return output;
    }

    /// <summary>The wavelet's right half, each tap its mean over one sample. Beyond 1.5 scales it is as good as nothing.</summary>
    private static double[] Taps(double scaleSamples)
    {
        const int Parts = 16;
        static double Phi(double t) => Scaling.ElementAtOrDefault((int)Math.Floor(t * (1 << Refinements) + Scaling.Length / 2.0));
        static double Psi(double t) => Phi(2 * t - 0.5) - Phi(2 * t + 0.5);

        double[] taps =
        [
            .. Enumerable.Range(0, (int)(1.5 * scaleSamples) + 1)
                .Select(tap => tap == 0 ? 0 : Enumerable.Range(0, Parts).Average(part => Psi((tap - 0.5 + (part + 0.5) / Parts) / scaleSamples))),
        ];
        double sum = taps.Sum();
        return [.. taps.Select(tap => tap / sum)];
    }

    private static double[] Cascade()
    {
        double[] values = [1];
        for (int round = 0; round < Refinements; round++)
        {
            double[] finer = new double[2 * values.Length + LowPass.Length - 2];
            for (int index = 0; index < values.Length; index++)
            {
                for (int tap = 0; tap < LowPass.Length; tap++)
                {
                    finer[2 * index + tap] += values[index] * LowPass[tap] / 128;
                }
            }

            values = finer;
        }

        return values;
    }
}
