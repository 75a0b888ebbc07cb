using System.Globalization;

namespace EcgEdge.Bench.Tables;

/// <summary>Rows under headings, for a terminal.</summary>
internal sealed class Table(string title, params string[] headings)
{
    private readonly List<string[]> _rows = [];

    public bool IsEmpty => _rows.Count == 0;

    /// <summary>A number with so many decimals, or a dash for one that does not exist. Adding 0 turns -0 into 0.</summary>
    public static string Cell(double? value, int decimals = 0) =>
        value is double number ? (Math.Round(number, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture) : "-";

    public void Add(string name, IEnumerable<string> cells) => _rows.Add([name, .. cells]);

    /// <summary>Writes the first column to the left and the others to the right, however wide that makes a line.</summary>
    public void Write(TextWriter output)
    {
        List<string[]> rows = [headings, .. _rows];
        int[] widths = [.. headings.Select((_, column) => rows.Max(row => row[column].Length))];
        output.WriteLine(title);
        foreach (string[] row in rows)
        {
            output.WriteLine(string.Join("  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))));
        }

        output.WriteLine();
    }
}
