using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace EcgEdge.Records.Results;

/// <summary>Writes a result table cell by cell: UTF-8, commas, a header row, and an empty cell for null.</summary>
/// <remarks>The file appears at <see cref="Commit"/>. Disposing without it leaves nothing behind.</remarks>
internal sealed class CsvWriter : IDisposable
{
    private const int LongestNumber = 21;

    private readonly WholeFile? _file;
    private readonly Stream _stream;
    private readonly int _columnCount;
    private byte[] _row = new byte[1024];
    private int _length;
    private int _cells;

    public CsvWriter(string path, IEnumerable<string> columns)
        : this(new WholeFile(path), columns)
    {
    }

    /// <summary>Writes to a stream that stays the caller's, with no need to commit.</summary>
    public CsvWriter(Stream stream, IEnumerable<string> columns)
    {
        _stream = stream;
        foreach (string column in columns)
        {
            Write(column);
        }

        _columnCount = _cells;
        EndRow();
    }

    private CsvWriter(WholeFile file, IEnumerable<string> columns)
        : this(file.Stream, columns) => _file = file;

    public void WriteRows(IEnumerable<IEnumerable<string?>> rows)
    {
        foreach (IEnumerable<string?> row in rows)
        {
            foreach (string? cell in row)
            {
                Write(cell);
            }

            EndRow();
        }
    }

    // What .NET does for these two depends on the processor, so the runtime would refuse them precompiled.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(long? value)
    {
        Reserve(LongestNumber);
        if (value is long number)
        {
            Utf8Formatter.TryFormat(number, _row.AsSpan(_length), out int written);
            _length += written;
        }

        EndCell();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(string? text)
    {
        text ??= "";
        if (text.AsSpan().ContainsAny(",\"\r\n"))
        {
            text = $"\"{text.Replace("\"", "\"\"")}\"";
        }

        Reserve(Encoding.UTF8.GetMaxByteCount(text.Length) + 1);
        _length += Encoding.UTF8.GetBytes(text, _row.AsSpan(_length));
        EndCell();
    }

    /// <summary>Writes a number in a .NET format such as "0.###", and NaN as an empty cell.</summary>
    public void Write(double value, string format) =>
        Write(double.IsNaN(value) ? null : value.ToString(format, CultureInfo.InvariantCulture));

    public void EndRow()
    {
        if (_cells != _columnCount)
        {
            throw new InvalidOperationException($"A row has {_cells} cells, and its table {_columnCount} columns.");
        }

        _row[_length - 1] = (byte)'\n';
        _stream.Write(_row, 0, _length);
        _length = 0;
        _cells = 0;
    }

    public void Commit() => _file?.Commit();

    public void Dispose() => _file?.Dispose();

    private void Reserve(int bytes)
    {
        if (_length + bytes > _row.Length)
        {
            Array.Resize(ref _row, 2 * (_length + bytes));
        }
    }

    private void EndCell()
    {
        _row[_length++] = (byte)',';
        _cells++;
    }
}
