namespace EcgEdge.Records.Text;

/// <summary>Works out the sample period and the gaps from a column of time stamps, in the column's own unit.</summary>
/// <remarks>
/// Samples are taken to be evenly spaced, and stamps to be rounded, jittered, or given to whole packets. A long step is a
/// gap only if the stamps after it stay late. If they catch up, the logger was merely held up.
/// </remarks>
internal sealed class Timeline
{
    private const int BlockRows = 256;

    private readonly List<TimeBlock> _blocks = [];
    private readonly double _usualStep;
    private double _origin = double.NaN;
    private double _latest;
    private long _latestRow;
    private long _rows;

    /// <param name="steps">The first differences between one stamp and the next.</param>
    /// <param name="rowsPerStamp">More than 1 where some rows have no stamp.</param>
    public Timeline(double[] steps, double rowsPerStamp)
    {
        double[] rises = [.. steps.Where(step => step > 0).Order()];

        // Stamps that come in bursts have many tiny steps, and nearly all the time is in the few between the bursts.
        double meanRise = rises.SkipLast(rises.Length > 10 ? 3 : 0).DefaultIfEmpty().Average();
        rises = rises.Length > 0 && rises[rises.Length / 2] < meanRise / 3 ? Array.FindAll(rises, step => step > meanRise) : rises;

        // Where most steps are alike, even many longer ones may be gaps. Where they scatter, only the rare longest can be.
        double median = rises.ElementAtOrDefault(rises.Length / 2);
        bool alike = rises.Length > 10 && rises.Count(step => Math.Abs(step - median) <= median / 4) >= 0.7 * rises.Length;
        double nearlyLongest = rises.ElementAtOrDefault(Math.Max(0, Math.Min(rises.Length * 95 / 100, rises.Length - 2)));
        _usualStep = IsRounding(steps, median) ? 2 * median : alike ? median : nearlyLongest;
        Period = steps.Where(step => Math.Abs(step) <= LongStep).DefaultIfEmpty().Average() / rowsPerStamp;
    }

    public double Period { get; private set; }

    /// <summary>The line on which time first runs backwards by more than jitter explains.</summary>
    public long? BackwardsAtLine { get; private set; }

    /// <summary>The most by which the stamps stray from evenly spaced samples, beyond their usual step.</summary>
    public double Wander { get; private set; }

    /// <summary>For each gap, the row that follows it and the samples that it lacks.</summary>
    public List<(long Row, double Samples)> Gaps { get; } = [];

    private double LongStep => 1.5 * _usualStep;

    /// <summary>Takes the next row's stamp, or NaN if it has none.</summary>
    public void Add(double stamp, long line)
    {
        long row = _rows++;
        if (double.IsNaN(stamp))
        {
            return;
        }

        _origin = double.IsNaN(_origin) ? stamp : _origin;
        double time = stamp - _origin;
        double step = time - _latest;
        BackwardsAtLine ??= step < -2 * LongStep ? line : null;
        (_latest, _latestRow) = (Math.Max(_latest, time), row);
        if (_blocks.Count == 0 || step > LongStep || row - _blocks[^1].FirstRow >= BlockRows)
        {
            _blocks.Add(new TimeBlock(row, step > LongStep));
        }

        // Of rows that share a stamp, only the first shows when the clock moved on.
        TimeBlock block = _blocks[^1];
        block.Moments += step != 0 ? new Moments(1, row, time, 0, 0) : default;
        if (time - row * Period < block.Lateness(Period))
        {
            block.Promptest = (row, time);
        }
    }

    /// <summary>Call once, after the last row.</summary>
    /// <param name="start">The time at which the file starts, which may be before this signal's first value.</param>
    /// <param name="end">The time at which it ends, if that is after this signal's last value.</param>
    public void Fit(double? start, double? end)
    {
        // The gaps are found with the period, and the period is fitted between the gaps.
        for (int round = 0; round < 3; round++)
        {
            FindGaps();
            FitPeriod();
        }

        if (_blocks.Count > 0 && start < _origin)
        {
            _blocks[0].Gap = _origin - start.Value;
        }

        double missingTime = 0;
        double missingSamples = 0;
        var lateness = new List<double>();
        foreach (TimeBlock block in _blocks)
        {
            missingTime += block.Gap;
            double samples = Math.Round(missingTime / Period) - missingSamples;
            if (samples > 0)
            {
                Gaps.Add((block.FirstRow, samples));
                missingSamples += samples;
            }

            lateness.Add(block.Lateness(Period) - missingTime);
        }

        if (_blocks.Count > 0 && Math.Round((end - _origin - _latest) / Period - (_rows - 1 - _latestRow) ?? 0) is > 0 and double atEnd)
        {
            Gaps.Add((_rows, atEnd));
        }

        double[] prompt = [.. lateness.Chunk(4).Select(neighbours => neighbours.Min())];
        Wander = prompt.Length == 0 ? 0 : Math.Max(0, prompt.Max() - prompt.Min() - _usualStep);
    }

    /// <summary>Whole milliseconds at 860 Hz step by 1 and now and then by 2. Unlike lost rows, the twos keep to an even line.</summary>
    private static bool IsRounding(double[] steps, double median)
    {
        const double Tolerance = 0.01;
        bool isLastDigit = median > 0 && Math.Abs(Math.Log10(median) - Math.Round(Math.Log10(median))) < Tolerance;
        if (!isLastDigit || steps.Count(step => step > 1.5 * median) < Math.Max(10, steps.Length / 100))
        {
            return false;
        }

        // Rounding moves a stamp by up to a step, and the line through the first and the last by as much again.
        double mean = steps.Average();
        double ahead = 0;
        double[] strays = Array.ConvertAll(steps, step => ahead += step - mean);
        return strays.Max() - strays.Min() <= 2 * median;
    }

    private void FindGaps()
    {
        for (int index = 1; index < _blocks.Count; index++)
        {
            TimeBlock block = _blocks[index];
            if (!block.AfterJump)
            {
                continue;
            }

            double after = double.PositiveInfinity;
            for (int next = index; next < _blocks.Count && _blocks[next].FirstRow <= block.FirstRow + BlockRows; next++)
            {
                after = Math.Min(after, _blocks[next].Lateness(Period));
            }

            double before = double.PositiveInfinity;
            double gapsSince = 0;
            for (int past = index - 1; past >= 0 && _blocks[past + 1].FirstRow > block.FirstRow - BlockRows; past--)
            {
                before = Math.Min(before, _blocks[past].Lateness(Period) + gapsSince);
                gapsSince += _blocks[past].Gap;
            }

            block.Gap = after - before > _usualStep / 2 ? after - before : 0;
        }
    }

    private void FitPeriod()
    {
        double squares = 0;
        double products = 0;
        Moments run = default;
        foreach (TimeBlock block in _blocks)
        {
            if (block.Gap > 0)
            {
                (squares, products, run) = (squares + run.RowSquares, products + run.Products, default);
            }

            run += block.Moments;
        }

        Period = squares + run.RowSquares > 0 ? (products + run.Products) / (squares + run.RowSquares) : Period;
    }
}
