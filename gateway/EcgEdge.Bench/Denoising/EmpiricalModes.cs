using MathNet.Numerics.Interpolation;

namespace EcgEdge.Bench.Denoising;

/// <summary>Huang's empirical mode decomposition: a signal as a sum of oscillations, from the fastest to the slowest.</summary>
internal static class EmpiricalModes
{
    /// <summary>A fixed count makes each mode of white noise an octave wide, which the noise model relies on.</summary>
    private const int Sifts = 10;
    private const int FewestExtremes = 3;

    /// <summary>Up to <paramref name="most"/> modes, and last what is left. Together they add up to the signal.</summary>
    public static List<double[]> Of(double[] samples, int most)
    {
        var modes = new List<double[]>();
        double[] rest = [.. samples];
        while (modes.Count < most && Sift(rest) is double[] mode)
        {
            modes.Add(mode);
            rest = [.. rest.Zip(mode, (value, part) => value - part)];
        }

        return [.. modes, rest];
    }

    /// <summary>Takes away the mean of the upper and lower envelopes again and again. Null if the signal hardly turns.</summary>
    private static double[]? Sift(double[] signal)
    {
        double[] mode = [.. signal];
        for (int round = 0; round < Sifts; round++)
        {
            if (Envelope(mode, 1) is not CubicSpline upper || Envelope(mode, -1) is not CubicSpline lower)
            {
                return round == 0 ? null : mode;
            }

            for (int index = 0; index < mode.Length; index++)
            {
                mode[index] -= (upper.Interpolate(index) + lower.Interpolate(index)) / 2;
            }
        }

        return mode;
    }

    /// <summary>A spline through the peaks or the troughs, held level beyond the outermost so that it cannot swing at the ends.</summary>
    private static CubicSpline? Envelope(double[] signal, int sign)
    {
        List<double> places = [-1];
        List<double> heights = [0];
        for (int index = 1; index < signal.Length - 1; index++)
        {
            if (sign * (signal[index] - signal[index - 1]) > 0 && sign * (signal[index] - signal[index + 1]) >= 0)
            {
                places.Add(index);
                heights.Add(signal[index]);
            }
        }

        if (places.Count <= FewestExtremes)
        {
            return null;
        }

        heights[0] = heights[1];
        return CubicSpline.InterpolateNaturalSorted([.. places, signal.Length], [.. heights, heights[^1]]);
    }
}
