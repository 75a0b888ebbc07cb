using System.Text.Json;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Store.Sql;

namespace EcgEdge.Gateway.Store.Reading;

/// <summary>A stretch of ECG. A sample that is not stored is null; with none at all, so is the rate.</summary>
internal sealed record Strip(long Boot, long FromMs, long DurationMs, int? RateHz, int?[] SamplesUv, IReadOnlyList<JsonElement> Beats);

internal static class WaveQueries
{
    private const int PageRows = 500;

    public static Strip Strip(SqlSession session, string device, long boot, long? fromMs, long durationMs)
    {
        long from = fromMs ?? ((StartingBefore(session, device, boot, long.MaxValue)?.EndMs ?? durationMs) - durationMs);
        long firstBlockMs = StartingBefore(session, device, boot, from)?.TimeMs ?? from;
        List<WaveBlock> blocks = [.. OfBoot(session, device, boot, firstBlockMs, from + durationMs, default).Where(block => block.EndMs > from)];
        int? rateHz = blocks.FirstOrDefault()?.RateHz;
        var samples = new int?[(durationMs * rateHz / 1000) ?? 0];
        foreach (WaveBlock block in blocks.Where(block => block.RateHz == rateHz))
        {
            long first = block.IndexFrom(from);
            for (long i = Math.Max(0, -first); i < block.Microvolts.Length && first + i < samples.Length; i++)
            {
                samples[first + i] = float.IsNaN(block.Microvolts[i]) ? null : (int)MathF.Round(block.Microvolts[i]);
            }
        }

        List<JsonElement> beats = [.. BeatQueries.OfBoot(session, device, boot, from, from + durationMs).Select(beat => beat.Beat)];
        return new Strip(boot, from, durationMs, rateHz, samples, beats);
    }

    /// <summary>The blocks of one boot that start within both a range of its own time and a range of UTC, read as they are asked for.</summary>
    public static IEnumerable<WaveBlock> OfBoot(SqlSession session, string device, long boot, long fromMs, long toMs, TimeRange range)
    {
        for (long position = 0; ;)
        {
            List<(long Position, WaveBlock Block)> page = session.Query(
                """
                SELECT position, payload, utc_ms FROM waves
                WHERE device = $1 AND boot = $2 AND (t_ms, position) > ($3, $4) AND t_ms < $5 AND utc_ms >= $6 AND utc_ms < $7 ORDER BY t_ms, position LIMIT $8
                """,
                row => (row.GetInt64(0), WaveBlock.Decode(row.GetString(1), row.GetInt64(2))),
                device, boot, fromMs, position, toMs, range.From, range.To, PageRows);
            foreach ((_, WaveBlock block) in page)
            {
                yield return block;
            }

            if (page.Count < PageRows)
            {
                yield break;
            }

            (fromMs, position) = (page[^1].Block.TimeMs, page[^1].Position);
        }
    }

    private static WaveBlock? StartingBefore(SqlSession session, string device, long boot, long timeMs) => session.Query(
        "SELECT payload, utc_ms FROM waves WHERE device = $1 AND boot = $2 AND t_ms < $3 ORDER BY t_ms DESC LIMIT 1",
        row => WaveBlock.Decode(row.GetString(0), row.GetInt64(1)),
        device, boot, timeMs).FirstOrDefault();
}
