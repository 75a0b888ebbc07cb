namespace EcgEdge.Bench.Measures;

/// <summary>An analog filter of one or two poles by the bilinear transform, a sample at a time. It starts at rest.</summary>
/// <remarks>It works in doubles, as a corner at a ten-thousandth of the rate is beyond the single-precision filters of NWaves.</remarks>
internal sealed class FilterSection(double b0, double b1, double b2, double a1, double a2)
{
    private double _first;
    private double _second;

    /// <param name="corner">In cycles for each sample.</param>
    public static FilterSection OnePoleHighPass(double corner)
    {
        double k = double.TanPi(corner);
        return new(1 / (1 + k), -1 / (1 + k), 0, (k - 1) / (1 + k), 0);
    }

    /// <param name="corner">In cycles for each sample.</param>
    /// <param name="damping">Twice the cosine of the poles' angle.</param>
    /// <param name="high">Whether it is a high-pass or a low-pass.</param>
    public static FilterSection TwoPole(double corner, double damping, bool high)
    {
        double k = double.TanPi(corner), scale = 1 / (1 + damping * k + k * k), gain = high ? scale : k * k * scale;
        return new(gain, (high ? -2 : 2) * gain, gain, 2 * (k * k - 1) * scale, (1 - damping * k + k * k) * scale);
    }

    public double Next(double input)
    {
        double output = b0 * input + _first;
        (_first, _second) = (b1 * input - a1 * output + _second, b2 * input - a2 * output);
        return output;
    }
}
