using System.Text.Json;

namespace EcgEdge.Gateway.Messages;

/// <summary>Reads the keys of a stored payload. Each is null where the device left it out.</summary>
internal static class PayloadExtensions
{
    public static long? Number(this JsonElement payload, string key) =>
        payload.TryGetProperty(key, out JsonElement value) && value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out long number)
            ? number
            : null;

    /// <summary>A word as it is, and a number as the device wrote it.</summary>
    public static string? Text(this JsonElement payload, string key) => payload.TryGetProperty(key, out JsonElement value) ? value.ToString() : null;
}
