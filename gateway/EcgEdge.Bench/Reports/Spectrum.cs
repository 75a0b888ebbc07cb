using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace EcgEdge.Bench.Reports;

/// <summary>Power density by Welch's method: the mean over Hann-windowed segments that overlap by half.</summary>
/// <param name="StepHz">The distance between the values, the first of which is at 0 Hz.</param>
/// <param name="Decibels">One-sided, against one squared unit to the hertz.</param>
internal sealed record Spectrum(double StepHz, double[] Decibels)
{
    /// <summary>A regular rhythm is a comb, and it takes a minute to see how its teeth blur.</summary>
    private const double SegmentSeconds = 60;

    /// <summary>Where a silent signal is drawn.</summary>
    private const double LeastPower = 1e-6;

    public static Spectrum Of(IReadOnlyList<double> samples, double rateHz)
    {
        int length = (int)Math.Min(samples.Count, SegmentSeconds * rateHz);
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)length);
        double[] window = Window.HannPeriodic(length);
        double[] power = new double[size / 2];
        int segments = 0;
        for (int start = 0; start + length <= samples.Count; start += (length + 1) / 2, segments++)
        {
            double mean = Enumerable.Range(start, length).Average(index => samples[index]);
            Complex[] bins = [.. Enumerable.Range(0, size).Select(index => index < length ? (samples[start + index] - mean) * window[index] : Complex.Zero)];
            Fourier.Forward(bins, FourierOptions.NoScaling);
            for (int bin = 0; bin < power.Length; bin++)
            {
                power[bin] += bins[bin].MagnitudeSquared();
            }
        }

        double scale = 2 / (segments * rateHz * window.Sum(weight => weight * weight));
        return new Spectrum(rateHz / size, [.. power.Select(sum => 10 * Math.Log10(Math.Max(LeastPower, sum * scale)))]);
    }
}
