using EcgEdge.Records;

namespace EcgEdge.Bench.Results;

/// <summary>
/// Cuts the middle out of gaps of over an hour, so that the analysis need not go through them, and puts the time back
/// after.
/// </summary>
/// <remarks>
/// Within an hour of no signal every timer of the firmware has run out, so the results are those of the whole gap.
/// </remarks>
internal sealed class GapCuts
{
    private const int KeptAtStartSeconds = 3600;
    private const int KeptAtEndSeconds = 60;

    /// <summary>
    /// A whole number of minutes and of the firmware's windows of 1,024 ms, which so stay where they would have been.
    /// </summary>
    private const int StepSeconds = 1920;

    /// <summary>Where each cut is in the whole recording.</summary>
    private readonly List<(long StartSeconds, long Seconds)> _cuts = [];

    /// <summary>Where each is in the shortened one, and all that has been cut up to there.</summary>
    private readonly List<long> _atMs = [];
    private readonly List<long> _totalMs = [0];

    public GapCuts(IReadOnlyList<Recording> leads)
    {
        // The queries below would have to be compiled at each start.
        if (leads[0].KnownGaps.Count == 0)
        {
            return;
        }

        static IEnumerable<(double From, double To)> LongGaps(Recording lead) => lead.KnownGaps
            .Select(gap => (From: gap.Start / lead.RateHz, To: (gap.Start + gap.Samples) / lead.RateHz))
            .Where(gap => gap.To - gap.From > KeptAtStartSeconds);

        IEnumerable<(double From, double To)> inAll = leads.Select(LongGaps)
            .Aggregate((gaps, others) =>
                gaps.SelectMany(gap => others.Select(other => (Math.Max(gap.From, other.From), Math.Min(gap.To, other.To)))));
        foreach ((double from, double to) in inAll)
        {
            long start = (long)from + KeptAtStartSeconds;
            long seconds = ((long)to - KeptAtEndSeconds - start) / StepSeconds * StepSeconds;
            if (seconds > 0)
            {
                _cuts.Add((start, seconds));
                _atMs.Add(start * 1000 - _totalMs[^1]);
                _totalMs.Add(_totalMs[^1] + seconds * 1000);
            }
        }
    }

    public bool IsEmpty => _cuts.Count == 0;

    /// <summary>The lead without the cuts. It stays the caller's.</summary>
    public Recording Shorten(Recording lead) => IsEmpty ? lead : new Shortened(lead, CutsIn(lead));

    /// <summary>A time of the shortened recording as one of the whole.</summary>
    public long Restore(long ms)
    {
        int found = _atMs.BinarySearch(ms);
        return ms + _totalMs[found >= 0 ? found + 1 : ~found];
    }

    /// <summary>Each cut's samples are rounded so that the errors do not add up.</summary>
    private Queue<Gap> CutsIn(Recording lead)
    {
        long Samples(long ms) => (long)Math.Round(ms / 1000.0 * lead.RateHz);

        return new(_cuts.Select((cut, index) =>
            new Gap(Samples(cut.StartSeconds * 1000), Samples(_totalMs[index + 1]) - Samples(_totalMs[index]))));
    }

    private sealed class Shortened(Recording source, Queue<Gap> cuts)
        : Recording(source.Name, source.Lead, source.RateHz, source.Length - cuts.Sum(cut => cut.Samples))
    {
        private long _position;

        public override int Read(Span<float> microvolts)
        {
            if (cuts.TryPeek(out Gap cut) && cut.Start == _position)
            {
                source.SkipMissing(cuts.Dequeue().Samples);
                _position += cut.Samples;
            }

            int count = source.Read(
                cuts.TryPeek(out cut) ? microvolts[..(int)Math.Min(microvolts.Length, cut.Start - _position)] : microvolts);
            _position += count;
            return count;
        }
    }
}
