namespace EcgEdge.Bench.Denoising;

/// <summary>Cleans a signal by its empirical modes: drops those of noise, keeps those of signal, and thresholds the mixed.</summary>
/// <remarks>
/// White noise puts a known share of its energy into each mode (Flandrin), so the first mode tells how much each other would
/// hold if it were noise alone.
/// </remarks>
internal static class ModeDenoiser
{
    /// <summary>Noise in slower modes than these is too little to matter.</summary>
    private const int Modes = 6;

    // A mode's energy against what noise alone would give it.
    private const double NoiseUpTo = 1.1;
    private const double SignalFrom = 400;

    /// <summary>A swing of a mixed mode is kept if it reaches this many deviations of the noise.</summary>
    private const double KeptDeviations = 3;

    public static double[] Clean(double[] samples)
    {
        List<double[]> modes = EmpiricalModes.Of(samples, Modes);
        double[] clean = modes[^1];
        double firstNoise = Math.Pow(NoiseLevel.Of(modes[0]), 2);
        foreach ((int order, double[] mode) in modes.SkipLast(1).Index())
        {
            double noise = order == 0 ? firstNoise : firstNoise / 0.719 * Math.Pow(2.01, -(order + 1));
            double energy = mode.Average(value => value * value);
            if (energy > NoiseUpTo * noise)
            {
                AddSwings(mode, energy >= SignalFrom * noise ? 0 : KeptDeviations * Math.Sqrt(noise), clean);
            }
        }

        return clean;
    }

    /// <summary>A swing, from one zero to the next, is kept or dropped whole. Cutting inside one would leave steps.</summary>
    private static void AddSwings(double[] mode, double threshold, double[] sum)
    {
        for (int start = 0, end; start < mode.Length; start = end)
        {
            double peak = 0;
            for (end = start; end < mode.Length && mode[end] < 0 == mode[start] < 0; end++)
            {
                peak = Math.Max(peak, Math.Abs(mode[end]));
            }

            for (int index = start; index < end && peak >= threshold; index++)
            {
                sum[index] += mode[index];
            }
        }
    }
}
