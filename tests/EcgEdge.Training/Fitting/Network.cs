using System.Numerics;
using EcgEdge.Testing;

namespace EcgEdge.Training.Fitting;

/// <summary>One hidden layer of rectified units, fitted by Adam in floating point.</summary>
internal sealed class Network
{
    private const int Batch = 128;

    /// <summary>Weights smaller than this are set to zero for good, two thirds of the way through the fit.</summary>
    private const float Negligible = 0.04f;

    /// <summary>Rows of hidden units, padded to whole vectors: one for each input, one of biases, one for each output. Then the outputs' biases.</summary>
    private readonly float[] _weights;
    private readonly int _row;

    public Network(Layout layout, Example[] examples)
    {
        Layout = layout;
        Scales = [.. Enumerable.Range(0, layout.Inputs).Select(i => InputScale.Of(examples.Select(example => example.Inputs[i])))];
        _row = (layout.Hidden + 15) / 16 * 16;
        _weights = new float[(layout.Inputs + 2 + layout.Outputs) * _row];
        var random = new Random(1);
        for (int i = 0; i < OutputBiases; i++)
        {
            _weights[i] = i % _row < layout.Hidden ? (float)(random.Gaussian() / Math.Sqrt(layout.Inputs)) : 0;
        }

        Fit(examples, random);
    }

    public Layout Layout { get; }

    public InputScale[] Scales { get; }

    private int OutputBiases => _weights.Length - _row;

    /// <summary>The weight from an input to a hidden unit. The input after the last is the constant 1.</summary>
    public float Into(int unit, int input) => _weights[input * _row + unit];

    public float OutOf(int unit, int output) => _weights[(Layout.Inputs + 1 + output) * _row + unit];

    public float Bias(int output) => _weights[OutputBiases + output];

    public double MeanLoss(Example[] examples)
    {
        float[] unused = new float[_weights.Length];
        return examples.Sum(example => Learn(Scaled(example), example.Answer, unused)) / examples.Sum(example => example.Answer.Weight);
    }

    private static void AddScaled(Span<float> sum, ReadOnlySpan<float> values, float factor)
    {
        for (int i = 0; i < sum.Length; i += Vector<float>.Count)
        {
            (new Vector<float>(sum[i..]) + new Vector<float>(values[i..]) * factor).CopyTo(sum[i..]);
        }
    }

    private float[] Scaled(Example example) => [.. example.Inputs.Select((value, i) => Scales[i].Apply(value)), 1];

    private void Fit(Example[] examples, Random random)
    {
        (float[] Inputs, Answer Answer)[] order = Array.ConvertAll(examples, example => (Scaled(example), example.Answer));
        float[] slopes = new float[_weights.Length], means = new float[_weights.Length], squares = new float[_weights.Length];
        bool[] pruned = new bool[_weights.Length];
        float scale = (float)(1 / (Batch * examples.Average(example => example.Answer.Weight)));
        int steps = Layout.Epochs * (order.Length / Batch), at = order.Length;
        for (int step = 0; step < steps; step++)
        {
            if (at + Batch > order.Length)
            {
                random.Shuffle(order);
                at = 0;
            }

            for (int end = at + Batch; at < end; at++)
            {
                Learn(order[at].Inputs, order[at].Answer, slopes);
            }

            float rate = (float)(0.004 * (1 + double.CosPi(step / (double)steps)) * Math.Min(1, step / 200.0));
            for (int i = 0; i < _weights.Length; i++)
            {
                bool bias = i / _row == Layout.Inputs || i >= OutputBiases;
                pruned[i] |= step == steps * 2 / 3 && !bias && Math.Abs(_weights[i]) < Negligible;
                float slope = slopes[i] * scale + (bias ? 0 : (float)Layout.Sparsity * (Math.Sign(_weights[i]) + 2 * _weights[i]));
                means[i] += 0.1f * (slope - means[i]);
                squares[i] += 0.005f * (slope * slope + 1e-16f - squares[i]);
                _weights[i] = pruned[i] ? 0 : _weights[i] - rate * means[i] / MathF.Sqrt(squares[i]);
                slopes[i] = 0;
            }
        }
    }

    /// <summary>Adds one example's slopes to <paramref name="slopes"/>, and gives its weighted loss.</summary>
    private double Learn(float[] inputs, Answer answer, float[] slopes)
    {
        Span<float> hidden = stackalloc float[_row], back = stackalloc float[_row], outputs = stackalloc float[Layout.Outputs];
        for (int i = 0; i < inputs.Length; i++)
        {
            AddScaled(hidden, _weights.AsSpan(i * _row), inputs[i]);
        }

        _weights.AsSpan(OutputBiases, outputs.Length).CopyTo(outputs);
        for (int unit = 0; unit < Layout.Hidden; unit++)
        {
            hidden[unit] = Math.Max(hidden[unit], 0);
            for (int output = 0; output < outputs.Length; output++)
            {
                outputs[output] += hidden[unit] * OutOf(unit, output);
            }
        }

        double loss = Loss.Differentiate(outputs, answer);
        for (int output = 0; output < outputs.Length; output++)
        {
            float slope = (float)answer.Weight * outputs[output];
            int row = (inputs.Length + output) * _row;
            slopes[OutputBiases + output] += slope;
            AddScaled(slopes.AsSpan(row, _row), hidden, slope);
            AddScaled(back, _weights.AsSpan(row), slope);
        }

        for (int unit = 0; unit < _row; unit++)
        {
            back[unit] = hidden[unit] > 0 ? back[unit] : 0;
        }

        for (int i = 0; i < inputs.Length; i++)
        {
            AddScaled(slopes.AsSpan(i * _row, _row), back, inputs[i]);
        }

        return answer.Weight * loss;
    }
}
