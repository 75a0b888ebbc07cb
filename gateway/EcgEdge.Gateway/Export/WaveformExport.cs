using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Store.Reading;
using EcgEdge.Gateway.Store.Sql;
using EcgEdge.Records;
using EcgEdge.Records.Edf;
using EcgEdge.Records.Wfdb;

namespace EcgEdge.Gateway.Export;

/// <summary>Writes the waveform as WFDB and EDF+: one numbered record for each stretch that a file can hold as one signal.</summary>
internal static class WaveformExport
{
    /// <summary>A shorter gap is written as missing samples. A longer one starts a new record.</summary>
    private const long LongestGapMs = 10 * 60_000;

    public static IEnumerable<string> Write(SqlSession session, ExportRequest request, List<StoredEvent> events)
    {
        List<Stretch> stretches = Stretches(session, request);
        if (stretches.Count == 0)
        {
            throw new InputException($"No waveform of {request.Device} is stored{(request.Range == default ? "" : " in that range")}.");
        }

        foreach ((int index, Stretch stretch) in stretches.Index())
        {
            string path = request.PathOf($"_{index + 1}");
            WaveBlock first = stretch.First;
            DateTime start = DateTime.UnixEpoch.AddMilliseconds(first.UtcMs);
            string origin = $"EcgEdge device {request.Device}, boot {stretch.Boot}, from {first.TimeMs} ms; times in UTC{(first.Injected ? "; injected signal" : "")}";
            string length = $"{(stretch.EndMs - first.TimeMs) / 1000} s from {start:u}";
            StoredRecording Signal() =>
                new(first, WaveQueries.OfBoot(session, request.Device, stretch.Boot, first.TimeMs, stretch.LastStartMs + 1, request.Range));
            if (request.Formats.Contains(ExportFormat.Wfdb))
            {
                using StoredRecording signal = Signal();
                WfdbWriter.Write(path, signal, start, [origin]);
                yield return $"{path}.hea: {length}";
            }

            if (request.Formats.Contains(ExportFormat.Edf))
            {
                using StoredRecording signal = Signal();
                EdfWriter.Write(path + ".edf", signal, start, [new(0, origin), .. Notes(events, stretch)]);
                yield return $"{path}.edf: {length}";
            }
        }
    }

    private static List<Stretch> Stretches(SqlSession session, ExportRequest request)
    {
        List<Stretch> stretches = [];
        foreach (long boot in DeviceQueries.Boots(session, request.Device))
        {
            foreach (WaveBlock block in WaveQueries.OfBoot(session, request.Device, boot, long.MinValue, long.MaxValue, request.Range))
            {
                if (stretches is [.., Stretch last] && last.Boot == boot && block.TimeMs - last.EndMs <= LongestGapMs
                    && (block.RateHz, block.Injected) == (last.First.RateHz, last.First.Injected))
                {
                    stretches[^1] = last with { LastStartMs = block.TimeMs, EndMs = Math.Max(last.EndMs, block.EndMs) };
                }
                else
                {
                    stretches.Add(new Stretch(boot, block, block.TimeMs, block.EndMs));
                }
            }
        }

        return stretches;
    }

    private static IEnumerable<EdfAnnotation> Notes(List<StoredEvent> events, Stretch stretch) =>
        from item in events
        let startMs = Math.Max(item.Alarm.Number("start_ms")!.Value, stretch.First.TimeMs)
        let endMs = item.Alarm.Number("end_ms")
        where item.Alarm.Number("boot") == stretch.Boot && startMs < stretch.EndMs && !(endMs < startMs)
        select new EdfAnnotation(startMs - stretch.First.TimeMs, item.Alarm.Text("kind")!, endMs - startMs);

    private sealed record Stretch(long Boot, WaveBlock First, long LastStartMs, long EndMs);
}
