using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace EcgEdge.Records.Wfdb;

/// <summary>The labels of a WFDB annotation file, such as <c>100.atr</c>.</summary>
/// <param name="Annotations">In order of time.</param>
/// <param name="RateHz">The rate that the times count in, if the file says. Otherwise they count the record's frames.</param>
internal sealed record AnnotationFile(IReadOnlyList<Annotation> Annotations, double? RateHz)
{
    public static AnnotationFile Read(string path)
    {
        List<Annotation> labels = Decode(path, ReadBytes(path));
        double? rateHz = null;
        int preamble = 0;
        for (; preamble < labels.Count && labels[preamble] is { Sample: 0, Code: AnnotationCode.Note, Subtype: 0 } note; preamble++)
        {
            if (note.Text?.StartsWith(AnnotationWord.RateNote, StringComparison.Ordinal) == true)
            {
                string text = note.Text[AnnotationWord.RateNote.Length..];
                rateHz = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double rate) && rate is >= 1e-3 and <= 1e12
                    ? rate
                    : throw new InputException($"{path}: its time resolution {InputFile.Quote(text)} is no rate.");
            }
        }

        return new([.. labels.Skip(preamble).Where(label => label.Code != AnnotationCode.None).OrderBy(label => label.Sample)], rateHz);
    }

    private static byte[] ReadBytes(string path)
    {
        using FileStream stream = InputFile.Open(path);
        if (stream.Length > Limits.AnnotationFileBytes)
        {
            throw new InputException($"{path}: is over the limit of {Limits.AnnotationFileBytes >> 20} MB for an annotation file.");
        }

        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static List<Annotation> Decode(string path, byte[] bytes)
    {
        int position = 0;
        ReadOnlySpan<byte> Take(int count)
        {
            position += count;
            return position <= bytes.Length
                ? bytes.AsSpan(position - count, count)
                : throw new InputException($"{path}: is cut off, or is no WFDB annotation file: it has no end mark.");
        }

        int Word() => BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

        var labels = new List<Annotation>();
        long sample = 0;
        for (int word = Word(); word != 0; word = Word())
        {
            int type = word >> AnnotationWord.TypeShift;
            int value = word & AnnotationWord.ValueMask;
            Annotation last = labels.Count > 0 ? labels[^1] : default;
            if (type < AnnotationWord.Skip)
            {
                sample += value;
                labels.Add(new Annotation(sample, (AnnotationCode)type, Channel: last.Channel, Number: last.Number));
            }
            else if (type == AnnotationWord.Skip)
            {
                sample += (Word() << 16) | Word();
            }
            else if (labels.Count == 0)
            {
                throw new InputException($"{path}: is no WFDB annotation file: it does not start with a label.");
            }
            else
            {
                labels[^1] = type switch
                {
                    AnnotationWord.Number => last with { Number = (sbyte)value },
                    AnnotationWord.Subtype => last with { Subtype = (sbyte)value },
                    AnnotationWord.Channel => last with { Channel = (byte)value },
                    _ => last with { Text = Encoding.UTF8.GetString(Take(((byte)value + 1) & ~1)[..(byte)value]).Split('\0')[0] },
                };
            }
        }

        return bytes.AsSpan(position).ContainsAnyExcept((byte)0)
            ? throw new InputException($"{path}: is damaged: there is more after its end mark at byte {position - 2}.")
            : labels;
    }
}
