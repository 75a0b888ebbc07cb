namespace EcgEdge.Training.Fitting;

/// <summary>The least and the most that a value can be.</summary>
internal readonly record struct Bounds(int Low, int High);

/// <summary>A bias, and a weight for each of some values.</summary>
internal sealed record WeightedSum(int Bias, int[] Weights)
{
    /// <exception cref="OverflowException">The sum, or a part of it, may not fit an int.</exception>
    public Bounds Over(Bounds[] values)
    {
        var sum = new Bounds(Bias, Bias);
        foreach ((int weight, Bounds value) in Weights.Zip(values))
        {
            (int a, int b) = checked((weight * value.Low, weight * value.High));
            sum = checked(new Bounds(sum.Low + Math.Min(a, b), sum.High + Math.Max(a, b)));
        }

        return sum;
    }
}
