namespace EcgEdge.Bench.Scoring;

/// <summary>Pairs two lists of beat times one to one, by the rule of ANSI/AAMI EC57.</summary>
internal static class BeatMatcher
{
    public const int WindowMs = 150;

    /// <summary>Stands for the index of a partner that does not exist.</summary>
    public const int Nobody = -1;

    /// <summary>Later than any beat, and small enough to subtract from.</summary>
    private const long Never = long.MaxValue / 4;

    /// <summary>Every beat from <paramref name="start"/> on, in order, with its partner or with <see cref="Nobody"/>.</summary>
    /// <remarks>The times are in any one unit, and each list is in order.</remarks>
    public static IEnumerable<(int Reference, int Test)> Pair(long[] reference, long[] test, long window, long start = long.MinValue)
    {
        int r = reference.Count(time => time < start);
        int t = test.Count(time => time < start);

        // The start may fall between two beats that belong together. The reference beat decides whether the pair counts.
        long first = At(reference, r);
        if (t > 0 && first - test[t - 1] <= window && first - test[t - 1] < Math.Abs(first - At(test, t)))
        {
            yield return (r++, t - 1);
        }
        else if (start > 0 && At(test, t) - start <= window && Math.Abs(first - At(test, t + 1)) < Math.Abs(first - At(test, t)))
        {
            t++;
        }

        while (r < reference.Length || t < test.Length)
        {
            bool testIsEarlier = At(test, t) < At(reference, r);
            bool paired = testIsEarlier ? Claims(test, t, reference, r, window) : Claims(reference, r, test, t, window);
            yield return (paired || !testIsEarlier ? r++ : Nobody, paired || testIsEarlier ? t++ : Nobody);
        }
    }

    /// <summary>
    /// The earlier beat takes the other list's next one if that is within the window, unless its own successor is at least
    /// as near to that one and has no nearer partner in the beat after.
    /// </summary>
    private static bool Claims(long[] own, int index, long[] other, int wanted, long window)
    {
        long distance = At(other, wanted) - own[index];
        long rival = At(own, index + 1);
        long rivalDistance = Math.Abs(At(other, wanted) - rival);
        return distance <= window && (distance < rivalDistance || Math.Abs(At(other, wanted + 1) - rival) < rivalDistance);
    }

    private static long At(long[] times, int index) => index < times.Length ? times[index] : Never;
}
