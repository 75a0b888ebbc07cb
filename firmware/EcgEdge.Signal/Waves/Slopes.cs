using System.Runtime.CompilerServices;
using EcgEdge.Signal.Filtering;

namespace EcgEdge.Signal.Waves;

/// <summary>Splits a stretch of the low-passed signal into its rises and falls. Positions are half-rate indices.</summary>
/// <remarks>A run ends where the slope turns, or where it slackens to under half and then picks up again.</remarks>
internal sealed class Slopes
{
    private const int Capacity = 12;

    public int Count;

    /// <summary>Where each run begins. The entry after the last run is the end of the stretch.</summary>
    public readonly int[] Start = new int[Capacity + 1];

    /// <summary>Where each run is steepest, and its signed slope there.</summary>
    public readonly int[] SteepestAt = new int[Capacity];
    public readonly int[] Steepest = new int[Capacity];

    /// <summary>For the runs that are picked from a scan. A scan empties it.</summary>
    public readonly Shortlist Shortlist = new();

    private readonly short[] _low;
    private int _span;

    public Slopes(SignalHistory history) => _low = history.Low;

    /// <summary>The time from an index to a half-rate position.</summary>
    public static int MsFrom(int index, int position) => 8 * position - 18 - EcgAnalyzer.SampleMs * index;

    /// <summary>The half-rate position nearest to a time from an index.</summary>
    public static int PositionAt(int index, int ms) => (EcgAnalyzer.SampleMs * index + ms + 22) / 8;

    /// <param name="first">The first position.</param>
    /// <param name="last">The last position.</param>
    /// <param name="span">Slopes are taken from this many positions before to as many after, and at every such step.</param>
    /// <param name="slack">Slopes up to this are taken for noise.</param>
    public void Scan(int first, int last, int span, int slack)
    {
        short[] low = _low;
        _span = span;
        int best = low[first + span] - low[first - span], sign = best < 0 ? -1 : 1;
        best *= sign;
        int bestAt = first, lull = best, lullAt = first, count = 0;
        Shortlist.Count = 0;
        Start[0] = first;
        for (int k = first, turn = -slack; (k += span) <= last;)
        {
            int slope = sign * (low[k + span] - low[k - span]);
            if (slope < lull)
            {
                if (slope >= turn)
                {
                    if (lull > 0)
                    {
                        lull = slope;
                        lullAt = k;
                    }

                    continue;
                }
            }
            else if (2 * lull >= best || slope <= 2 * lull + slack)
            {
                if (slope > best)
                {
                    best = lull = slope;
                    bestAt = lullAt = k;
                }

                continue;
            }

            // The slope has turned, or has picked up again.
            if (count == Capacity - 1)
            {
                last = k;
                break;
            }

            SteepestAt[count] = bestAt;
            Steepest[count] = sign * best;
            Start[++count] = slope < 0 && lull > -slope ? k : lullAt;
            if (slope < 0)
            {
                sign = -sign;
                slope = -slope;
            }

            best = lull = slope;
            bestAt = lullAt = k;
        }

        SteepestAt[count] = bestAt;
        Steepest[count] = sign * best;
        Start[Count = count + 1] = last;
    }

    /// <summary>How far a run rises, or 0 for a run that is not there.</summary>
    [MethodImpl(Compile.Inline)]
    public int Rise(int run) => run < 0 || run >= Count ? 0 : _low[Start[run + 1]] - _low[Start[run]];

    [MethodImpl(Compile.Inline)]
    public int SlopeOf(int run) => run < 0 || run >= Count ? 0 : Steepest[run];

    /// <summary>The time from a run's steepest point until its slope is under a share of that, ahead or back.</summary>
    /// <param name="run">Which run.</param>
    /// <param name="direction">1 or −1.</param>
    /// <param name="divisor">The share is one part in this many.</param>
    [MethodImpl(Compile.Inline)]
    public int MsToFade(int run, int direction, int divisor)
    {
        short[] low = _low;
        int span = _span, before = Steepest[run], sign = before < 0 ? -divisor : divisor;
        int threshold = before < 0 ? -before : before, from = SteepestAt[run], limit = Start[direction > 0 ? run + 1 : run];
        before *= sign;
        for (int k = from; k != limit;)
        {
            k += direction;
            int slope = sign * (low[k + span] - low[k - span]);
            if (slope < threshold)
            {
                return 8 * direction * (k - from) - 8 * (threshold - slope) / (before - slope);
            }

            before = slope;
        }

        return 8 * direction * (limit - from);
    }

    /// <summary>The highest or deepest position in a range, by its level and the two that lie <paramref name="spread"/> beside it.</summary>
    public int Summit(int first, int last, int spread, int sign)
    {
        short[] low = _low;
        int best = first, highest = int.MinValue;
        for (int k = first; k <= last; k++)
        {
            int level = sign * (low[k - spread] + 2 * low[k] + low[k + spread]);
            if (level > highest)
            {
                highest = level;
                best = k;
            }
        }

        return best;
    }
}
