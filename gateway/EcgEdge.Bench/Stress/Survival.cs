using EcgEdge.Bench.Results;
using EcgEdge.Bench.Scoring;
using EcgEdge.Signal;

namespace EcgEdge.Bench.Stress;

/// <summary>How many of the peaks found in a clean recording are found again in the same places under one level of noise.</summary>
/// <param name="Sigma">The noise's standard deviation, as a share of the ECG's peak.</param>
/// <param name="Peaks">The P, Q, R, S and T peaks, in that order.</param>
/// <param name="FalseBeats">The beats that the clean recording does not have.</param>
/// <param name="UnreadablePercent">The share of the time that was called unreadable.</param>
internal sealed record Survival(double Sigma, IReadOnlyList<Share> Peaks, int FalseBeats, double UnreadablePercent)
{
    private static readonly Func<Beat, int>[] Offsets = [beat => beat.PPeakMs, beat => beat.QMs, _ => 0, beat => beat.SMs, beat => beat.TPeakMs];

    public Share R => Peaks[2];

    public Share All => Peaks.Aggregate((a, b) => a + b);

    public static Survival Of(double sigma, Findings clean, Findings noisy, double toleranceMs)
    {
        (Beat? Clean, Beat? Noisy)[] pairs =
        [
            .. BeatMatcher.Pair([.. clean.Beats.Select(beat => beat.RMs)], [.. noisy.Beats.Select(beat => beat.RMs)], BeatMatcher.WindowMs)
                .Select(pair => (clean.Beats.ElementAtOrDefault(pair.Reference), noisy.Beats.ElementAtOrDefault(pair.Test))),
        ];

        Share Kept(Func<Beat, int> offset)
        {
            long? Time(Beat? beat) => beat is null || offset(beat) == Measurement.None ? null : beat.RMs + offset(beat);
            long?[] shifts = [.. pairs.Where(pair => Time(pair.Clean) is not null).Select(pair => Time(pair.Noisy) - Time(pair.Clean))];
            return Share.Where(shifts, shift => shift is long ms && Math.Abs(ms) <= toleranceMs);
        }

        return new Survival(
            sigma, [.. Offsets.Select(Kept)], pairs.Count(pair => pair.Clean is null), UnreadableTotal.Of(noisy.Alarms, noisy.DurationMs).Sum(total => total.Percent));
    }
}
