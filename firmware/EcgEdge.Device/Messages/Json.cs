using EcgEdge.Signal;

namespace EcgEdge.Device.Messages;

/// <summary>The fields of a flat JSON object, each with its leading comma. A value that is not known gives no field.</summary>
internal static class Json
{
    // The sign is written here because the runtime takes its own from the culture.
    public static string Number(long value) => value < 0 ? "-" + (-value).ToString() : value.ToString();

    public static string Field(string key, long value) => ",\"" + key + "\":" + Number(value);

    public static string Flag(string key, bool value) => ",\"" + key + (value ? "\":1" : "\":0");

    public static string Measured(string key, long value) => value == Measurement.None ? "" : Field(key, value);

    /// <summary>A field for a number that is held in thousandths and is not negative.</summary>
    public static string Thousandths(string key, int value) => Field(key, value / 1000) + "." + (1000 + (value % 1000)).ToString().Substring(1);

    /// <summary>A field for a name, which needs no escapes.</summary>
    public static string Name(string key, string? name) => name is null ? "" : ",\"" + key + "\":\"" + name + "\"";

    /// <summary>Makes any text fit for <see cref="Name"/>: short, and of plain ASCII with no character that needs an escape.</summary>
    public static string Tame(string text, int longest)
    {
        char[] chars = text.ToCharArray();
        int length = chars.Length > longest ? longest : chars.Length;
        for (int i = 0; i < length; i++)
        {
            if (chars[i] is < ' ' or > '~' or '"' or '\\')
            {
                chars[i] = ' ';
            }
        }

        return length == 0 ? "" : new string(chars, 0, length);
    }
}
