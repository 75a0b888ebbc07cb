using System.Text.Json;

namespace EcgEdge.Benchmarks.Lockstep;

/// <summary>A message from a device, read by a parser that is not the firmware's.</summary>
/// <param name="Name">The last part of its topic.</param>
/// <param name="Fields">Its payload.</param>
/// <param name="Retained">Its retain flag.</param>
/// <param name="AtMs">When it came.</param>
internal sealed record Published(string Name, JsonElement Fields, bool Retained, long AtMs)
{
    public long this[string key] => Fields.GetProperty(key).GetInt64();

    public long? Number(string key) => Fields.TryGetProperty(key, out JsonElement value) ? value.GetInt64() : null;

    public string? Text(string key) => Fields.TryGetProperty(key, out JsonElement value) ? value.GetString() : null;
}
