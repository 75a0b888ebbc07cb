namespace EcgEdge.Records.Text;

/// <summary>The sizes of a column's values, from which its unit can be checked or guessed.</summary>
internal sealed class ValueSurvey
{
    private const int BlockValues = 256;

    private readonly List<(double Least, double Most)> _blocks = [];
    private long _count;

    public bool IsEmpty => _count == 0;

    public long Missing { get; private set; }

    public bool AllWhole { get; private set; } = true;

    /// <summary>The middle of the first values.</summary>
    public double Level => _blocks[0].Least / 2 + _blocks[0].Most / 2;

    public void Add(double value)
    {
        if (double.IsNaN(value))
        {
            Missing++;
            return;
        }

        AllWhole &= double.IsInteger(value);
        if (_count++ % BlockValues == 0)
        {
            _blocks.Add((value, value));
        }

        _blocks[^1] = (Math.Min(_blocks[^1].Least, value), Math.Max(_blocks[^1].Most, value));
    }

    /// <summary>The usual height from trough to peak within two seconds, which hold a beat. 0 for a constant.</summary>
    public double Height(double rateHz)
    {
        double[] heights =
        [
            .. _blocks.Chunk((int)Math.Ceiling(2 * rateHz / BlockValues))
                .Select(window => window.Max(block => block.Most) - window.Min(block => block.Least))
                .Where(height => height > 0)
                .Order(),
        ];
        return heights.ElementAtOrDefault(heights.Length * 3 / 4);
    }
}
