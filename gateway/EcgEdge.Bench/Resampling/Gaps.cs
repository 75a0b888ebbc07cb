namespace EcgEdge.Bench.Resampling;

/// <summary>Stands in for missing samples where a filter needs a value at every point.</summary>
internal static class Gaps
{
    /// <summary>Draws a straight line across each run of NaN, and a level one to either end. With no value at all, gives zeros.</summary>
    public static void Bridge(Span<float> samples)
    {
        int known = -1;
        for (int index = 0; index < samples.Length; index++)
        {
            if (float.IsNaN(samples[index]))
            {
                continue;
            }

            float from = samples[known < 0 ? index : known];
            for (int missing = known + 1; missing < index; missing++)
            {
                samples[missing] = from + (samples[index] - from) * (missing - known) / (index - known);
            }

            known = index;
        }

        samples[(known + 1)..].Fill(known < 0 ? 0 : samples[known]);
    }
}
