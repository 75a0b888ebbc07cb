using System.Collections.Immutable;

namespace EcgEdge.Bench.Scoring;

/// <summary>Every measure of one record, or of many pooled. A measure is null where no reference allows it.</summary>
/// <remarks>The properties, here and in each measure, are the keys of <c>score --json</c>.</remarks>
internal record Scores
{
    public BeatScore? Beats { get; init; }

    public WaveScore? Waves { get; init; }

    public StScore? St { get; init; }

    public AlarmScore? Alarms { get; init; }

    public AfScore? Af { get; init; }

    /// <summary>By class, such as "A", "N" and "~".</summary>
    public IReadOnlyDictionary<string, StripScore>? Strips { get; init; }

    public DelayScore? Delay { get; init; }

    /// <summary>Gross figures: counts and errors are pooled first, and shares and deviations taken from the pool.</summary>
    public static Scores Pool(IReadOnlyCollection<Scores> all)
    {
        T? Sum<T>(Func<Scores, T?> measure, Func<T, T, T> add)
            where T : class => all.Select(measure).OfType<T>().Aggregate((T?)null, (sum, next) => sum is null ? next : add(sum, next));

        var strips = all.SelectMany(scores => scores.Strips ?? ImmutableDictionary<string, StripScore>.Empty)
            .GroupBy(strip => strip.Key, strip => strip.Value)
            .ToImmutableSortedDictionary(group => group.Key, group => group.Aggregate((a, b) => a + b), StringComparer.Ordinal);
        return new Scores
        {
            Beats = Sum(scores => scores.Beats, (a, b) => a + b),
            Waves = Sum(scores => scores.Waves, (a, b) => a + b),
            St = Sum(scores => scores.St, (a, b) => a + b),
            Alarms = Sum(scores => scores.Alarms, (a, b) => a + b),
            Af = Sum(scores => scores.Af, (a, b) => a + b),
            Strips = strips.IsEmpty ? null : strips,
            Delay = Sum(scores => scores.Delay, (a, b) => a + b),
        };
    }
}
