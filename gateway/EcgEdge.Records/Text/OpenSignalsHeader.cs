using System.Text.Json;

namespace EcgEdge.Records.Text;

/// <summary>The JSON comment that OpenSignals puts above the samples of a BITalino or a biosignalsplux.</summary>
internal static class OpenSignalsHeader
{
    /// <summary>A BITalino's ECG sensor: a supply of 3.3 V over a gain of 1,100.</summary>
    private const double BitalinoSpanMicrovolts = 3000;

    /// <summary>The analog channels, or null if the file has no such header, or one for several devices.</summary>
    public static List<Channel>? Channels(Preamble preamble)
    {
        string? json = preamble.Lines.Select(line => line.TrimStart('#', ' ')).FirstOrDefault(line => line.StartsWith('{'));
        try
        {
            using var document = JsonDocument.Parse(json ?? "{}");
            if (document.RootElement.EnumerateObject().ToArray() is not [{ Value: var device }])
            {
                return null;
            }

            List<string> Strings(string key) => [.. device.GetProperty(key).EnumerateArray().Select(item => item.ToString())];
            List<string> columns = Strings("column");
            int[] bits = [.. device.GetProperty("resolution").EnumerateArray().Select(item => item.GetInt32())];
            bool bitalino = device.GetProperty("device").ToString().StartsWith("bitalino", StringComparison.Ordinal);
            return
            [
                .. Strings("label").Zip(Strings("sensor"), (label, sensor) =>
                {
                    int column = columns.IndexOf(label);
                    double counts = Math.Pow(2, bits.Length == columns.Count ? bits.ElementAtOrDefault(column) : 0);
                    bool known = bitalino && counts > 1 && sensor.StartsWith("ECG", StringComparison.Ordinal);
                    return new Channel(column, label, sensor, known ? new TextScale(BitalinoSpanMicrovolts / counts, counts / 2, "BITalino counts") : null);
                }),
            ];
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            // Some other program's JSON. The file is read like any other.
            return null;
        }
    }

    internal sealed record Channel(int Column, string Label, string Sensor, TextScale? Scale);
}
