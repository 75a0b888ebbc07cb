using NWaves.Transforms.Wavelets;

namespace EcgEdge.Bench.Denoising;

/// <summary>The orthogonal wavelets on offer, each as its low-pass filter.</summary>
internal static class Wavelets
{
    /// <summary>Meyer's filter has no end. This many taps each side rebuild a signal to about a part in ten thousand.</summary>
    private const int MeyerHalfLength = 50;

    public static IReadOnlyList<string> Names { get; } = ["db4", "db5", "db7", "db8", "sym4", "sym5", "sym6", "dmey"];

    /// <summary>The taps, which sum to the square root of 2.</summary>
    public static double[] LowPass(string name) => name == "dmey" ? Meyer() : [.. new Wavelet(name).LoD.Select(tap => (double)tap)];

    /// <summary>The inverse transform of a response that is flat to a third of the band and falls smoothly to nothing at two thirds.</summary>
    private static double[] Meyer()
    {
        const int Steps = 1024;
        static double Response(double shareOfBand)
        {
            double x = Math.Clamp(3 * shareOfBand - 1, 0, 1);
            return Math.Sqrt(2) * double.CosPi(Math.Pow(x, 4) * (35 - 84 * x + 70 * x * x - 20 * x * x * x) / 2);
        }

        double[] shares = [.. Enumerable.Range(0, Steps).Select(step => (step + 0.5) / Steps)];
        return [.. Enumerable.Range(-MeyerHalfLength, 2 * MeyerHalfLength + 1).Select(tap => shares.Average(share => Response(share) * double.CosPi(share * tap)))];
    }
}
