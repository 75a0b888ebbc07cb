using System.Globalization;
using System.Text;

namespace EcgEdge.Records.Wfdb;

/// <summary>Writes a WFDB annotation file, which appears at <see cref="Commit"/>. Give it labels in order of time.</summary>
internal sealed class AnnotationWriter : IDisposable
{
    private readonly WholeFile _file;
    private Annotation _last;

    /// <param name="path">The file, such as <c>100.edge</c>.</param>
    /// <param name="rateHz">The rate that the times count in. The file states it, so it can be read with no header.</param>
    public AnnotationWriter(string path, double rateHz)
    {
        _file = new WholeFile(path);
        Write(new Annotation(0, AnnotationCode.Note, AnnotationWord.RateNote + rateHz.ToString("G12", CultureInfo.InvariantCulture)));
    }

    public void Write(Annotation label)
    {
        long interval = label.Sample - _last.Sample;
        while (interval is < 0 or > AnnotationWord.ValueMask)
        {
            int skip = int.CreateSaturating(interval);
            WriteWord(AnnotationWord.Skip, 0);
            WriteWord(0, skip >> 16);
            WriteWord(0, skip);
            interval -= skip;
        }

        WriteWord((int)label.Code, (int)interval);
        WriteChange(AnnotationWord.Subtype, label.Subtype, 0);
        WriteChange(AnnotationWord.Channel, label.Channel, _last.Channel);
        WriteChange(AnnotationWord.Number, label.Number, _last.Number);
        if (label.Text is { Length: > 0 })
        {
            byte[] text = Encoding.UTF8.GetBytes(label.Text);
            int length = Math.Min(text.Length, byte.MaxValue);
            WriteWord(AnnotationWord.Text, length);
            _file.Stream.Write(text, 0, length);
            _file.Stream.Write(new byte[length % 2]);
        }

        _last = label;
    }

    public void Commit()
    {
        WriteWord(0, 0);
        _file.Commit();
    }

    public void Dispose() => _file.Dispose();

    private void WriteChange(int type, int value, int otherwise)
    {
        if (value != otherwise)
        {
            WriteWord(type, (byte)value);
        }
    }

    private void WriteWord(int type, int value)
    {
        int word = (type << AnnotationWord.TypeShift) | value;
        _file.Stream.Write([(byte)word, (byte)(word >> 8)]);
    }
}
