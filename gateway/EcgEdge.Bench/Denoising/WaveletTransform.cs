using System.Numerics;

namespace EcgEdge.Bench.Denoising;

/// <summary>The stationary wavelet transform, which keeps every sample at every level.</summary>
/// <remarks>
/// It is the discrete transform at all shifts at once. Thresholding it leaves none of the ringing that depends on where a QRS
/// falls on the grid. The signal is taken as circular, so give it margins.
/// </remarks>
internal sealed class WaveletTransform(string wavelet)
{
    private readonly double[] _low = Wavelets.LowPass(wavelet);

    private double[] High => [.. _low.Reverse().Select((tap, index) => index % 2 == 0 ? tap : -tap)];

    /// <summary>The details from the finest to the coarsest, and last what is left. White noise has one size in all of them.</summary>
    public double[][] Decompose(double[] samples, int levels)
    {
        double[][] bands = new double[levels + 1][];
        bands[levels] = samples;
        for (int level = 0; level < levels; level++)
        {
            bands[level] = Filter(bands[levels], High, 1 << level, 1, new double[samples.Length]);
            bands[levels] = Filter(bands[levels], _low, 1 << level, 1, new double[samples.Length]);
        }

        return bands;
    }

    public double[] Rebuild(double[][] bands)
    {
        double[] samples = bands[^1];
        for (int level = bands.Length - 2; level >= 0; level--)
        {
            samples = Filter(bands[level], High, -(1 << level), 0.5, Filter(samples, _low, -(1 << level), 0.5, new double[samples.Length]));
        }

        return samples;
    }

    /// <summary>Adds to <paramref name="sum"/> the input through taps that stand <paramref name="spacing"/> samples apart.</summary>
    private static double[] Filter(double[] input, double[] taps, int spacing, double gain, double[] sum)
    {
        for (int tap = 0; tap < taps.Length; tap++)
        {
            int shift = ((tap - taps.Length / 2) * spacing % input.Length + input.Length) % input.Length;
            AddScaled(input.AsSpan(shift), gain * taps[tap], sum);
            AddScaled(input.AsSpan(0, shift), gain * taps[tap], sum.AsSpan(input.Length - shift));
        }

        return sum;
    }

    private static void AddScaled(ReadOnlySpan<double> input, double weight, Span<double> sum)
    {
        int index = 0;
        for (; index <= input.Length - Vector<double>.Count; index += Vector<double>.Count)
        {
            (new Vector<double>(sum[index..]) + new Vector<double>(input[index..]) * weight).CopyTo(sum[index..]);
        }

        for (; index < input.Length; index++)
        {
            sum[index] += input[index] * weight;
        }
    }
}
