namespace EcgEdge.Bench.Synthesis;

/// <summary>The disturbances of a real recording, each of size 1, as functions of time or of a seeded sequence.</summary>
internal sealed class Interference(int seed, double rateHz)
{
    private const double TremorCornerHz = 60;

    private readonly Random _random = new(seed);
    private readonly double _phase = 2 * new Random(seed).NextDouble();
    private readonly double _tremorMemory = Math.Exp(-2 * Math.PI * TremorCornerHz / rateHz);
    private double _tremor;

    /// <summary>Gaussian, with a standard deviation of 1.</summary>
    public double White() => Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * double.CosPi(2 * _random.NextDouble());

    /// <summary>Muscle noise: low-passed, and softly bounded to ±1.</summary>
    public double Tremor()
    {
        _tremor = _tremorMemory * _tremor + Math.Sqrt(1 - _tremorMemory * _tremorMemory) * White();
        return Math.Tanh(_tremor / 2);
    }

    /// <summary>Breathing and slower sway, within ±1.</summary>
    public double Drift(double seconds) => 0.5 * Wave(0.25, seconds) + 0.3 * Wave(0.11, seconds) + 0.2 * Wave(0.043, seconds);

    /// <summary>A fundamental of peak 1, and those odd harmonics that the sample rate can hold.</summary>
    public double Mains(double mainsHz, double seconds) =>
        Wave(mainsHz, seconds)
        + (3 * mainsHz < rateHz / 2 ? 0.15 * Wave(3 * mainsHz, seconds) : 0)
        + (5 * mainsHz < rateHz / 2 ? 0.05 * Wave(5 * mainsHz, seconds) : 0);

    /// <summary>Fibrillating muscle: an oscillation whose pace and height wander, within about ±1.</summary>
    public double Fibrillation(double meanHz, double seconds)
    {
        double cycles = meanHz * seconds + 0.35 * Wave(0.37, seconds) + 0.12 * Wave(1.13, seconds);
        double height = 0.7 + 0.2 * Wave(0.53, seconds) + 0.1 * Wave(1.7, seconds);
        return height * (double.SinPi(2 * cycles) + 0.2 * double.SinPi(2 * 1.73 * cycles));
    }

    private double Wave(double hz, double seconds) => double.SinPi(2 * hz * seconds + _phase * (1 + 7 * hz));
}
