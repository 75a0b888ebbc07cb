namespace EcgEdge.Records.Text;

/// <summary>Reads one signal, and the time beside it, from the data rows of a text file.</summary>
/// <remarks>With a time column a row that has no value is passed over, as the times show the gap. Without one it is a missing sample.</remarks>
internal sealed class RowReader(TextLayout layout, TextColumn signal, TextColumn? time) : IDisposable
{
    /// <summary>So many lines that are no data are allowed after the last that is.</summary>
    private const int LongestFooter = 10;

    private readonly LineReader _lines = new(layout.Path);
    private readonly ClockText _clock = new();
    private InputException? _firstFooterLine;
    private long _blankLines;
    private bool _hasCell;

    /// <summary>For a time column that cannot show the gaps: a row with no value is a missing sample all the same.</summary>
    public bool GivesEmptyRows { get; init; }

    /// <summary>The rows that were passed over for having no value.</summary>
    public long EmptyRows { get; private set; }

    public double Value { get; private set; }

    public double Time { get; private set; }

    /// <summary>The time of the first row, with a value or without, which is the start of the recording.</summary>
    public double? StartTime { get; private set; }

    /// <summary>The time of the last row, if it has no value and the recording so ends in a gap.</summary>
    public double? EndTime { get; private set; }

    public long LineNumber => _lines.Number;

    /// <summary>The lines at the end that are no data.</summary>
    public int FooterLines { get; private set; }

    /// <summary>The empty rows between rows of data.</summary>
    public long BlankRows { get; private set; }

    public bool MoveNext()
    {
        while (_lines.TryRead(out ReadOnlySpan<char> line))
        {
            if (_lines.Number < layout.FirstDataLine || Cells.IsComment(line))
            {
                continue;
            }

            if (Cells.IsBlank(line))
            {
                _blankLines++;
            }
            else if (Parse(line) is string fault)
            {
                Reject(line, fault);
            }
            else if (time is null || !double.IsNaN(Value))
            {
                BlankRows = _blankLines;
                return _firstFooterLine is null ? true : throw _firstFooterLine;
            }
            else if (_hasCell)
            {
                if (GivesEmptyRows)
                {
                    return true;
                }

                EmptyRows++;
            }
        }

        return false;
    }

    public void Dispose() => _lines.Dispose();

    private void Reject(ReadOnlySpan<char> line, string fault)
    {
        // Files that were joined, or printed in pages, repeat their headings.
        if (layout.Preamble.Lines.Contains(line.TrimStart('\ufeff').ToString()))
        {
            return;
        }

        _firstFooterLine ??= _lines.Error(fault);
        if (++FooterLines > LongestFooter)
        {
            throw _firstFooterLine;
        }
    }

    /// <summary>Null if the line is a row of data, or else what is wrong with it.</summary>
    private string? Parse(ReadOnlySpan<char> line)
    {
        ReadOnlySpan<char> valueCell = [];
        ReadOnlySpan<char> timeCell = [];
        int count = 0;
        foreach (ReadOnlySpan<char> cell in new Cells(line, layout.Separator))
        {
            valueCell = count == signal.Index ? cell : valueCell;
            timeCell = count == time?.Index ? cell : timeCell;
            if (count++ >= layout.AllColumns.Count && NumberText.IsNumber(cell))
            {
                return $"has more than the {layout.AllColumns.Count} columns of the other rows";
            }
        }

        // With spaces between the cells, nothing shows which of them is the one left out.
        if (layout.Separator == Cells.Spaces && count > Math.Max(1, signal.Index) && count < layout.AllColumns.Count && layout.AllColumns[^1].Kind == ColumnKind.Number)
        {
            return $"has {count} of the {layout.AllColumns.Count} columns";
        }

        bool hasValue = NumberText.TryParse(valueCell, signal.DecimalMark, out double value);
        if (!hasValue && !NumberText.IsMissing(valueCell))
        {
            return $"{InputFile.Quote(valueCell)} in column {signal.Index + 1} is no number like those above it";
        }

        double when = 0;
        bool timed = time is null || (time.Kind == ColumnKind.Clock ? _clock.TryParse(timeCell, out when) : NumberText.TryParse(timeCell, time.DecimalMark, out when));
        if (hasValue && !timed && !timeCell.IsEmpty)
        {
            return $"{InputFile.Quote(timeCell)} in column {time!.Index + 1} is no time like those above it";
        }

        _hasCell = count > signal.Index;
        double? rowTime = timed && _hasCell ? when : null;
        StartTime ??= rowTime;
        EndTime = hasValue ? null : rowTime ?? EndTime;

        // A logger may stamp only the first sample of each packet.
        (Value, Time) = (hasValue ? value : double.NaN, timed ? when : double.NaN);
        return null;
    }
}
