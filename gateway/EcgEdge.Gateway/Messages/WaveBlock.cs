using System.Buffers.Binary;
using System.Text.Json;

namespace EcgEdge.Gateway.Messages;

/// <summary>The samples of one <c>wave</c> message, in microvolts. NaN is a missing sample.</summary>
internal sealed record WaveBlock(long TimeMs, long UtcMs, int RateHz, bool Injected, float[] Microvolts)
{
    public long EndMs => TimeMs + (Microvolts.Length * 1000L / RateHz);

    public static WaveBlock Decode(string payload, long utcMs)
    {
        using var document = JsonDocument.Parse(payload);
        JsonElement json = document.RootElement;
        byte[] bytes = Convert.FromBase64String(json.GetProperty("samples").GetString()!);
        float scale = json.GetProperty("uv_per_count").GetSingle();
        float[] microvolts = new float[bytes.Length / 2];
        for (int i = 0; i < microvolts.Length; i++)
        {
            short count = BinaryPrimitives.ReadInt16LittleEndian(bytes.AsSpan(2 * i));
            microvolts[i] = count == short.MinValue ? float.NaN : count * scale;
        }

        return new WaveBlock(json.Number("t_ms")!.Value, utcMs, (int)json.Number("rate_hz")!.Value, json.Number("injected") == 1, microvolts);
    }

    /// <summary>Where this block's first sample falls in a signal that starts at <paramref name="startMs"/>.</summary>
    public long IndexFrom(long startMs) => (long)Math.Round((TimeMs - startMs) * (RateHz / 1000.0));
}
