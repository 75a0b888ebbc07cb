using static System.FormattableString;

namespace EcgEdge.Records.Text;

/// <summary>The sample rate of a text file and its gaps, from the flag, the preamble and the time column.</summary>
/// <param name="RateHz">Samples a second.</param>
/// <param name="Gaps">For each gap, the row that follows it and the samples that it lacks. Null where no times can show them.</param>
internal sealed record TextTiming(double RateHz, IReadOnlyList<(long Row, double Samples)>? Gaps)
{
    /// <summary>Two clocks for one signal differ by less than this.</summary>
    private const double Agreement = 0.02;

    /// <summary>The rates that are supported span less than a factor of 1,000, so at most one of these fits.</summary>
    private static readonly double[] SecondsPerUnit = [1, 1e-3, 1e-6, 1e-9];

    public static TextTiming Decide(TextLayout layout, TextColumn? time, Timeline? timeline, long rows, double? givenHz, List<string> notes)
    {
        string path = layout.Path;
        double? statedHz = givenHz ?? Stated(layout, notes);
        if (time is null || timeline is null || TimeColumns.IsCounter(time))
        {
            // A counter that goes round, as most do, cannot measure a gap.
            return new(
                statedHz ?? throw new InputException($"{path}: gives no sample rate and no times. Pass --rate with the samples a second."),
                timeline is { BackwardsAtLine: null } ? timeline.Gaps : null);
        }

        double unit = TimeColumns.SecondsPerUnit(time) ?? SecondsPerUnit.FirstOrDefault(seconds => 1 / (seconds * timeline.Period) is > 50 and < 16_000);
        double rateHz = 1 / (unit * timeline.Period);
        double wanderSeconds = timeline.Wander * unit;
        string? fault =
            timeline.BackwardsAtLine is long line ? $"the time in column {time.Index + 1} runs backwards on line {line}"
            : !double.IsFinite(rateHz) || rateHz <= 0 ? $"the times in column {time.Index + 1} give no rate from {Limits.LowestRateHz} to {Limits.HighestRateHz} Hz in s, ms, us or ns"
            : wanderSeconds > 0.25 + Agreement * rows / rateHz ? $"the times in column {time.Index + 1} show no steady rate"
            : Math.Abs(rateHz / statedHz - 1 ?? 0) > Agreement ? Invariant($"the times in column {time.Index + 1} give {rateHz:0.#} Hz, not {statedHz:0.###}")
            : null;
        if (fault is not null)
        {
            notes.Add($"{fault}; the rows were taken as evenly spaced at the rate passed");
            return new(givenHz ?? throw new InputException($"{path}: {fault}. Pass --rate to take the rows as evenly spaced."), null);
        }

        if (wanderSeconds > 0.05)
        {
            notes.Add(Invariant($"the file's clock is uneven, so times in the results may differ from it by {wanderSeconds:0.00} s"));
        }

        // A round rate is the true one if, over the whole file, the times are within half a sample of it.
        double roundHz = statedHz ?? Math.Round(rateHz);
        return new(givenHz ?? (Math.Abs(roundHz / rateHz - 1) * rows < 0.5 ? roundHz : Math.Round(rateHz, 6)), timeline.Gaps);
    }

    private static double? Stated(TextLayout layout, List<string> notes)
    {
        if (layout.FirstRowRateHz is double first)
        {
            notes.Add(Invariant($"the first number, {first}, was taken as the sample rate"));
            return first;
        }

        if (layout.Preamble is { RatesHz: [double mentioned], RatesAreNamed: false })
        {
            notes.Add(Invariant($"the {mentioned} Hz above the data was taken as the sample rate (see --rate)"));
        }

        return layout.Preamble.RatesHz switch
        {
            [] => null,
            [double only] => only,
            var several => throw new InputException(Invariant($"{layout.Path}: states both {several[0]} and {several[1]} Hz. Pass --rate.")),
        };
    }
}
