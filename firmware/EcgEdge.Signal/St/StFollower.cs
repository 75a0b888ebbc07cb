using EcgEdge.Signal.Filtering;

namespace EcgEdge.Signal.St;

/// <summary>Measures one lead's ST level and slope, averaged over beats.</summary>
/// <remarks>
/// The level is the mean of the last eight beats without the highest and the lowest. A baseline jump in one beat does
/// not move it, and a shift lasts as long in the mean as it did in the signal.
/// </remarks>
internal sealed class StFollower
{
    private const int MeanBeats = 8;
    private const int LeastBeats = 4;

    public readonly StEpisodes Episodes;

    /// <summary><see cref="Measurement.None"/> until enough beats are in.</summary>
    public int Microvolts = Measurement.None;
    public int SlopeMicrovoltsPerSecond = Measurement.None;

    private readonly short[] _clean;
    private readonly int[] _levels = new int[MeanBeats];
    private int _count;
    private int _next;

    /// <summary>The running mean of the rise from J to the ST point, in 1/16 µV.</summary>
    private int _rise;

    public StFollower(short[] clean, int lead, AnalysisSettings settings, IAnalysisSink sink)
    {
        _clean = clean;
        Episodes = new StEpisodes(lead, settings, sink);
    }

    public void Forget(long ms)
    {
        _count = _next = 0;
        Microvolts = SlopeMicrovoltsPerSecond = Measurement.None;
        Episodes.Forget(ms);
    }

    /// <summary>Adds a beat, given the indices of its isoelectric stretch, of a point just past J, and of its ST point.</summary>
    public void Add(int isoelectric, int junction, int point)
    {
        int[] levels = _levels;
        int level = SignalHistory.LevelAt(_clean, point), count = _count += _count < MeanBeats ? 1 : 0;
        _rise += (16 * (level - SignalHistory.LevelAt(_clean, junction)) - _rise) / count;
        levels[_next] = level - SignalHistory.LevelAt(_clean, isoelectric);
        _next = (_next + 1) % MeanBeats;
        if (count < LeastBeats)
        {
            return;
        }

        int sum = levels[0], highest = sum, lowest = sum;
        for (int i = 1; i < count; i++)
        {
            level = levels[i];
            sum += level;
            if (level > highest)
            {
                highest = level;
            }
            else if (level < lowest)
            {
                lowest = level;
            }
        }

        Microvolts = Fixed.Measured((sum - highest - lowest) / (count - 2));
        SlopeMicrovoltsPerSecond = Fixed.Measured(_rise * EcgAnalyzer.SampleRateHz / (16 * (point - junction)));
    }
}
