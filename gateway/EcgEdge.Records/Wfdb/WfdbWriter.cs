using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace EcgEdge.Records.Wfdb;

/// <summary>Writes a recording as a WFDB record in format 16.</summary>
internal static class WfdbWriter
{
    private const int BlockSamples = 8192;

    /// <param name="recordPath">The path without an extension; <c>.dat</c> and <c>.hea</c> are written.</param>
    /// <param name="recording">Read to its end.</param>
    /// <param name="start">The time of the first sample, if it is known.</param>
    /// <param name="comments">Lines for the end of the header.</param>
    public static void Write(string recordPath, Recording recording, DateTime? start = null, IEnumerable<string>? comments = null)
    {
        string name = Path.GetFileName(recordPath);
        if (name.Length == 0 || name.Any(char.IsWhiteSpace) || name[0] == '#')
        {
            throw new InputException($"{recordPath}: a WFDB record needs a name, with no spaces and no # at its start.");
        }

        using var signal = new WholeFile(recordPath + ".dat");
        using var header = new WholeFile(recordPath + ".hea");
        float[] samples = new float[BlockSamples];
        byte[] bytes = new byte[2 * BlockSamples];
        long length = 0;
        int sum = 0;
        short first = 0;
        for (int count; (count = recording.Read(samples)) > 0; length += count)
        {
            sum += SixteenBitSamples.Pack(samples.AsSpan(0, count), bytes, recordPath);
            first = length == 0 ? BinaryPrimitives.ReadInt16LittleEndian(bytes) : first;
            signal.Stream.Write(bytes, 0, 2 * count);
        }

        StringBuilder text = new StringBuilder()
            .Append(CultureInfo.InvariantCulture, $"{name} 1 {recording.RateHz:G12} {length}{start: HH:mm:ss.fff dd/MM/yyyy}\n")
            .Append(CultureInfo.InvariantCulture, $"{name}.dat 16 1000(0)/mV 16 0 {first} {(short)sum} 0 {recording.Lead.ReplaceLineEndings(" ")}\n")
            .AppendJoin("", (comments ?? []).Select(comment => $"# {comment.ReplaceLineEndings(" ")}\n"));
        header.Stream.Write(Encoding.UTF8.GetBytes(text.ToString()));
        signal.Commit();
        header.Commit();
    }
}
