namespace EcgEdge.Training.Fitting;

/// <summary>The range that an input is held to, so that a network never extrapolates, and its mean and spread there.</summary>
internal sealed record InputScale(int Low, int High, double Mean, double Spread)
{
    public static InputScale Of(IEnumerable<int> values)
    {
        int[] sorted = [.. values];
        Array.Sort(sorted);
        int low = sorted[sorted.Length / 1000], high = sorted[^(1 + sorted.Length / 1000)];
        double mean = sorted.Average(value => (double)Math.Clamp(value, low, high));
        return new InputScale(low, high, mean, Math.Max(Math.Sqrt(sorted.Average(value => Math.Pow(Math.Clamp(value, low, high) - mean, 2))), 1));
    }

    public float Apply(int value) => (float)((Math.Clamp(value, Low, High) - Mean) / Spread);
}
