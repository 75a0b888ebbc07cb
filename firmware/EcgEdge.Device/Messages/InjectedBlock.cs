using System;

namespace EcgEdge.Device.Messages;

/// <summary>One <c>inject</c> message.</summary>
internal sealed class InjectedBlock
{
    public const int MostSamples = 128;

    private const string SamplesKey = ",\"samples\":\"";

    public long Run;

    /// <summary>How many samples of the run came before these.</summary>
    public long Offset = JsonReader.NoNumber;
    public bool IsLast;
    public byte[] Counts = new byte[0];

    /// <summary>Null for a message that is malformed.</summary>
    public static InjectedBlock? Parse(string payload)
    {
        // Samples that close the message, as ecgedge sends them, are cut out by the runtime and not read letter by letter.
        var block = new InjectedBlock();
        string samples = "";
        int key = payload.Length < SamplesKey.Length + 2 ? -1 : payload.IndexOf(SamplesKey);
        int start = key + SamplesKey.Length;
        if (key > 0 && start <= payload.Length - 2 && payload.IndexOf('"', start) == payload.Length - 2 && payload.IndexOf('\\') < 0)
        {
            samples = payload.Substring(start, payload.Length - 2 - start);
            payload = payload.Substring(0, key) + payload.Substring(payload.Length - 1);
        }

        var reader = new JsonReader(payload);
        while (reader.Next())
        {
            block.Run = reader.Key == "run" ? reader.Whole() : block.Run;
            block.Offset = reader.Key == "offset" ? reader.Whole() : block.Offset;
            block.IsLast = reader.Key == "last" ? reader.Flag() == 1 : block.IsLast;
            samples = reader.Key == "samples" ? reader.Value : samples;
        }

        return reader.Malformed || block.Run <= 0 || block.Offset < 0 || !block.Decode(samples) ? null : block;
    }

    private bool Decode(string samples)
    {
        try
        {
            Counts = samples.Length == 0 ? Counts : Convert.FromBase64String(samples);
            return Counts.Length % 2 == 0 && Counts.Length <= 2 * MostSamples;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // Which exception bad base64 brings differs between the runtimes.
            return false;
        }
    }
}
