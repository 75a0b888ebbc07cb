using EcgEdge.Signal.Networks;

namespace EcgEdge.Training.Fitting;

/// <summary>The size of a network and how it is fitted. Its outputs are the log odds first, then the corrections.</summary>
internal sealed record Layout(int Inputs, int Hidden, int Odds, int Corrections)
{
    public int Outputs => Odds + Corrections;

    public int Epochs { get; init; } = 20;

    /// <summary>The penalty on each weight's size. It drives useless weights to zero, where they cost no instructions.</summary>
    public double Sparsity { get; init; } = 1e-4;
}

/// <summary>The right answer to one question.</summary>
/// <param name="Shares">How right each class is, from 0 to 1. The first is the class that the odds are against.</param>
/// <param name="Corrections">In the network's units, or null where there is none to learn.</param>
/// <param name="AnyOf">Whether any class with a share will do, in place of each in its share.</param>
internal sealed record Answer(double[] Shares, double?[] Corrections, bool AnyOf = false)
{
    public double Weight { get; init; } = 1;

    public static Answer Chance(double chance, params double?[] correctionsMs) =>
        new([1 - chance, chance], Array.ConvertAll(correctionsMs, ms => ms / Evidence.CorrectionMs));

    public static Answer Correction(double ms) => new([1], [ms / Evidence.CorrectionMs]);

    public static Answer OneOf(params int[] classes) => new([.. Enumerable.Range(0, 4).Select(index => classes.Contains(index) ? 1.0 : 0)], [], AnyOf: true);
}

/// <summary>A question as the firmware asked it, with its answer.</summary>
internal sealed record Example(int[] Inputs, Answer Answer, bool HeldOut);
