namespace EcgEdge.Bench.Denoising;

/// <summary>Cleans a signal by thresholding its wavelet details.</summary>
/// <param name="Wavelet">One of <see cref="Wavelets.Names"/>.</param>
/// <param name="Levels">How many times the band is halved.</param>
/// <param name="Soft">Shrinks the details that pass by the threshold, where a hard rule keeps them whole.</param>
/// <param name="PerLevel">Measures the noise at each level, for noise that is not white, and not once at the finest.</param>
internal sealed record WaveletDenoiser(string Wavelet = "sym4", int Levels = 5, bool Soft = false, bool PerLevel = false)
{
    public const int FewestLevels = 3;
    public const int MostLevels = 6;

    public double[] Clean(double[] samples, double rateHz)
    {
        var transform = new WaveletTransform(Wavelet);
        return transform.Rebuild(Threshold(transform.Decompose(samples, Levels), rateHz));
    }

    /// <summary>Donoho's threshold, the largest value that noise is likely to reach among a second's coefficients.</summary>
    private double[][] Threshold(double[][] bands, double rateHz)
    {
        double finest = NoiseLevel.Of(bands[0]);
        for (int level = 0; level < Levels; level++)
        {
            double coefficients = PerLevel ? Math.Max(2, rateHz / (2 << level)) : rateHz;
            double threshold = (PerLevel ? NoiseLevel.Of(bands[level]) : finest) * Math.Sqrt(2 * Math.Log(coefficients));
            foreach (ref double detail in bands[level].AsSpan())
            {
                detail = Math.Abs(detail) <= threshold ? 0 : Soft ? detail - Math.CopySign(threshold, detail) : detail;
            }
        }

        return bands;
    }
}
