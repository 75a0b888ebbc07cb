namespace EcgEdge.Records.Text;

internal enum ColumnKind
{
    /// <summary>Words, which are passed over.</summary>
    Text,

    /// <summary>Has no value at the start of the file.</summary>
    Empty,
    Number,
    Clock,
}

/// <summary>One column of a text file, as the first rows show it.</summary>
/// <param name="Index">Its place among all columns, from 0.</param>
/// <param name="Kind">What its cells hold.</param>
/// <param name="DecimalMark">A point or a comma.</param>
/// <param name="Head">Its first values, without those that are missing. Clock times are in seconds.</param>
internal sealed record TextColumn(int Index, ColumnKind Kind, char DecimalMark, double[] Head)
{
    /// <summary>The heading without its unit.</summary>
    public string? Name { get; init; }

    public string? Unit { get; init; }

    public IEnumerable<double> Steps => Head.Zip(Head.Skip(1), (before, after) => after - before);
}
