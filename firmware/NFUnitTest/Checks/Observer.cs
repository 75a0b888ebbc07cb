using EcgEdge.Device.Delivery;
using EcgEdge.Signal;

namespace NFUnitTest.Checks;

/// <summary>Sums up what an analyser gives out.</summary>
internal sealed class Observer : IAnalysisSink, ISignalProbe
{
    /// <summary>The filters have long settled by then.</summary>
    private const int SettledMs = 2000;

    public int Beats;
    public int BeatsWithQt;
    public int Episodes;

    /// <summary>The farthest that an R lies from one of <see cref="TestSignal"/>'s.</summary>
    public int WorstErrorMs;

    /// <summary>Of every value of every beat.</summary>
    public int Checksum;
    public int BandPassedPeak;

    private readonly short[] _row = new short[BeatRow.Length];

    public void OnBeat(Beat beat)
    {
        Beats++;
        BeatsWithQt += beat.QtMs == Measurement.None ? 0 : 1;
        int errorMs = (int)(beat.RMs % TestSignal.RrMs) - TestSignal.FirstRMs;
        WorstErrorMs = Larger(WorstErrorMs, errorMs);
        Mix((int)beat.RMs);
        BeatRow.Fill(_row, beat, injected: false);
        foreach (short value in _row)
        {
            Mix(value);
        }
    }

    public void OnEpisode(Episode episode) => Episodes++;

    public void OnValue(SignalStage stage, long timeMs, int value)
    {
        if (stage == SignalStage.BandPassed && timeMs > SettledMs)
        {
            BandPassedPeak = Larger(BandPassedPeak, value);
        }
    }

    private static int Larger(int size, int value) => value > size ? value : -value > size ? -value : size;

    private void Mix(int value) => Checksum = ((Checksum * 31) + value) & int.MaxValue;
}
