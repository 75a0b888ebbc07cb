using System.Text.Json;
using EcgEdge.Device.Messages;

namespace EcgEdge.Device.Tests.Messages;

public class ReaderTests
{
    private const string Settings = """
        {
          "device_id": "w-1",
          "wifi_ssid": "ward",
          "broker": "mqtt://10.0.0.2:1884",
          "tachycardia_bpm": 140,
          "allow_inject": true
        }
        """;

    [Fact]
    public void Mangled_text_never_throws_and_is_read_as_a_full_parser_reads_it()
    {
        const string Original = """{ "run":12, "offset" : 0.5,"a\u0041\n":"x \"y\\ é","samples":"AAAA"}""";
        const string Letters = "{}[]\":,\\ \n\0u01e.-";
        var random = new Random(1);
        int accepted = 0;
        for (int i = 0; i < 30_000; i++)
        {
            string text = Original;
            for (int edits = random.Next(4); edits > 0 && text.Length > 0; edits--)
            {
                int at = random.Next(text.Length);
                text = random.Next(20) == 0 ? text[..at] : text.Remove(at, random.Next(2)).Insert(at, random.Next(3) == 0 ? "" : Letters[random.Next(Letters.Length)].ToString());
            }

            var reader = new JsonReader(text);
            var fields = new List<(string, string)>();
            string words = text;
            while (reader.Next())
            {
                fields.Add((reader.Key, reader.Value));
                _ = reader.Whole() + reader.Thousandths() + reader.Flag();
                words = reader.IsString || Parse($"{{\"a\":{reader.Value}}}") is not null ? words : "";
            }

            _ = (InjectedBlock.Parse(text), Ack.Read(text, "\"run\""));

            // A bare word is judged by whoever takes it for a number, so only texts with sound words are compared.
            if (words.Length > 0)
            {
                Assert.Equal(Parse(text), reader.Malformed ? null : fields);
                accepted += reader.Malformed ? 0 : 1;
            }
        }

        Assert.InRange(accepted, 5000, 25_000);
    }

    [Fact]
    public void A_board_s_settings_hold_its_network_and_its_limits()
    {
        var settings = BoardSettings.Parse(Settings);

        Assert.Equal(("w-1", "ward", "", "10.0.0.2", 1884, false), (settings.Device.DeviceId, settings.WifiSsid, settings.WifiPassword, settings.BrokerHost, settings.BrokerPort, settings.Tls));
        Assert.Equal((140, true, 400), (settings.Device.Analysis.TachycardiaBpm, settings.Device.AllowInjection, settings.Device.HighPassMillihertz));
    }

    [Theory]
    [InlineData("\"w-1\"", "\"w/1\"", "line 2: device_id must be")]
    [InlineData("\"ward\"", "12345", "line 3: wifi_ssid must be in quotes")]
    [InlineData("\"ward\",", "\"ward\"", "line 4: this is not a flat JSON object")]
    [InlineData("ward", "Caf\uFFFD", "not in UTF-8")]
    [InlineData("mqtt://", "", "line 4: broker must be")]
    [InlineData("1884", "70000", "line 4: broker must be")]
    [InlineData("10.0.0.2", "me@host", "line 4: broker must be")]
    [InlineData("tachycardia_bpm", "tachy_bpm", "line 5: tachy_bpm is not a setting")]
    [InlineData("\"tachycardia_bpm\": 140", "\"pin_cs\": 18", "two signals are on one pin")]
    [InlineData("\"device_id\"", "\"username\"", "device_id is missing")]
    [InlineData("\"wifi_ssid\"", "\"wifi_password\"", "wifi_ssid is missing")]
    public void A_mistake_in_a_board_s_settings_is_named(string right, string wrong, string error) =>
        Assert.Contains(error, Assert.Throws<ArgumentException>(() => BoardSettings.Parse(Settings.Replace(right, wrong, StringComparison.Ordinal))).Message);

    /// <summary>Null for anything but a flat object whose keys are not empty.</summary>
    private static List<(string, string)>? Parse(string text)
    {
        try
        {
            JsonProperty[] fields = [.. JsonSerializer.Deserialize<JsonElement>(text).EnumerateObject()];
            return fields.Any(field => field.Name.Length == 0 || field.Value.ValueKind is JsonValueKind.Object or JsonValueKind.Array)
                ? null
                : [.. fields.Select(field => (field.Name, field.Value.ToString()))];
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}
