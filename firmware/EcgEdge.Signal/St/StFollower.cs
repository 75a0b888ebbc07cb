using EcgEdge.Signal.Filtering;

namespace EcgEdge.Signal.St;

/// <summary>Measures one lead's ST level and slope, averaged over beats.</summary>
internal sealed class StFollower
{
    private const int MeanBeats = 12;
    private const int LeastBeats = 4;

    /// <summary>One beat counts as no further from the mean than this, so a baseline jump moves it little.</summary>
    private const int LargestStepMicrovolts = 120;

    public readonly StEpisodes Episodes;

    /// <summary><see cref="Measurement.None"/> until enough beats are in.</summary>
    public int Microvolts = Measurement.None;
    public int SlopeMicrovoltsPerSecond = Measurement.None;

    private readonly short[] _clean;
    private int _count;

    /// <summary>The running means of the ST level and of the rise from J to it, in 1/16 µV.</summary>
    private int _level;
    private int _rise;

    public StFollower(short[] clean, int lead, AnalysisSettings settings, IAnalysisSink sink)
    {
        _clean = clean;
        Episodes = new StEpisodes(lead, settings, sink);
    }

    public void Forget(long ms)
    {
        _count = 0;
        Microvolts = SlopeMicrovoltsPerSecond = Measurement.None;
        Episodes.Forget(ms);
    }

    /// <summary>Adds a beat, given the indices of its isoelectric stretch, of a point just past J, and of its ST point.</summary>
    public void Add(int isoelectric, int junction, int point)
    {
        int level = SignalHistory.LevelAt(_clean, point);
        _count += _count < MeanBeats ? 1 : 0;
        _rise += Step(16 * (level - SignalHistory.LevelAt(_clean, junction)) - _rise);
        _level += Step(16 * (level - SignalHistory.LevelAt(_clean, isoelectric)) - _level);
        if (_count >= LeastBeats)
        {
            Microvolts = Fixed.Measured(_level / 16);
            SlopeMicrovoltsPerSecond = Fixed.Measured(_rise * EcgAnalyzer.SampleRateHz / (16 * (point - junction)));
        }
    }

    private int Step(int difference) =>
        (_count > LeastBeats ? Fixed.Clamp(difference, -16 * LargestStepMicrovolts, 16 * LargestStepMicrovolts) : difference) / _count;
}
