namespace EcgEdge.Training.Fitting;

/// <summary>How wrong a network's outputs are: cross-entropy for the odds, and Huber's loss for the corrections.</summary>
internal static class Loss
{
    /// <summary>Beyond two units an error counts in proportion, not squared, so that a slip of the labeller's does little harm.</summary>
    private const double Knee = 2;

    /// <summary>Gives the loss, and replaces each output by the loss's slope with respect to it.</summary>
    public static double Differentiate(Span<float> outputs, Answer answer)
    {
        int odds = answer.Shares.Length - 1;
        Span<double> chances = stackalloc double[odds + 1];
        double total = 0, allowed = 0, loss = 0;
        for (int i = 0; i <= odds; i++)
        {
            chances[i] = i == 0 ? 1 : Math.Exp(Math.Clamp(outputs[i - 1], -30, 30));
            total += chances[i];
            allowed += answer.Shares[i] * chances[i];
        }

        for (int i = 0; i <= odds; i++)
        {
            double share = answer.AnyOf ? answer.Shares[i] * chances[i] / allowed : answer.Shares[i];
            loss -= share == 0 ? 0 : share * Math.Log((answer.AnyOf ? allowed : chances[i]) / total);
            if (i > 0)
            {
                outputs[i - 1] = (float)(chances[i] / total - share);
            }
        }

        // Beside odds, the corrections' many small errors must not drown the choice of the right wave.
        double weight = odds == 0 ? 1 : 0.3;
        for (int i = 0; i < answer.Corrections.Length; i++)
        {
            double error = outputs[odds + i] - answer.Corrections[i] ?? 0, limited = Math.Clamp(error, -Knee, Knee);
            loss += weight * limited * (error - limited / 2);
            outputs[odds + i] = (float)(weight * limited);
        }

        return loss;
    }
}
