using EcgEdge.Signal.Networks;

namespace EcgEdge.Training.Fitting;

/// <summary>A fitted network rounded to integers, with the scaling of its inputs worked into the weights.</summary>
internal sealed record IntegerNetwork(Bounds[] Inputs, WeightedSum[] Hidden, WeightedSum[] Outputs)
{
    /// <summary>Weights are in 1/1024. Hidden units and outputs are in 1/<see cref="Evidence.Unit"/>.</summary>
    public const int Shift = 10;

    private const double One = Evidence.Unit << Shift;

    /// <summary>Part of every bias, so that the shift rounds to the nearest.</summary>
    private const int Half = 1 << (Shift - 1);

    public int WeightCount => Hidden.Concat(Outputs).Sum(sum => sum.Weights.Count(weight => weight != 0));

    public static IntegerNetwork Of(Network network)
    {
        Layout layout = network.Layout;
        InputScale[] scales = network.Scales;
        int[] outputs = [.. Enumerable.Range(0, layout.Outputs)];
        int[] units = [.. Enumerable.Range(0, layout.Hidden).Where(unit => outputs.Any(output => network.OutOf(unit, output) != 0))];
        WeightedSum Hidden(int unit)
        {
            int[] weights = [.. scales.Select((scale, input) => Round(One * network.Into(unit, input) / scale.Spread))];
            return new(Half + Round(One * network.Into(unit, layout.Inputs) - weights.Zip(scales, (weight, scale) => weight * scale.Mean).Sum()), weights);
        }

        WeightedSum Output(int output) =>
            new(Half + Round(One * network.Bias(output)), [.. units.Select(unit => Round(network.OutOf(unit, output) * (1 << Shift)))]);

        return new([.. scales.Select(scale => new Bounds(scale.Low, scale.High))], [.. units.Select(Hidden)], [.. outputs.Select(Output)]);
    }

    private static int Round(double value) => checked((int)Math.Round(value));
}
