namespace EcgEdge.Testing;

public static class RandomExtensions
{
    /// <summary>A Gaussian value with a mean of 0 and a standard deviation of 1.</summary>
    public static double Gaussian(this Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
}
