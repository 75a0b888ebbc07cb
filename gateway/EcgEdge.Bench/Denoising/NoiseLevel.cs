namespace EcgEdge.Bench.Denoising;

/// <summary>Estimates noise in a band that also holds a few large peaks of signal.</summary>
internal static class NoiseLevel
{
    /// <summary>The median size of a Gaussian value, in standard deviations.</summary>
    private const double MedianSize = 0.6745;
    private const int MostValues = 8192;

    /// <summary>The standard deviation of the Gaussian noise that has the same median size.</summary>
    public static double Of(ReadOnlySpan<double> values)
    {
        int stride = (values.Length / MostValues) | 1;
        double[] sizes = new double[(values.Length + stride - 1) / stride];
        for (int index = 0; index < sizes.Length; index++)
        {
            sizes[index] = Math.Abs(values[index * stride]);
        }

        Array.Sort(sizes);
        return sizes.ElementAtOrDefault(sizes.Length / 2) / MedianSize;
    }
}
