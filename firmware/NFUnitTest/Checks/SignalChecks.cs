using EcgEdge.Signal;

namespace NFUnitTest.Checks;

internal static class SignalChecks
{
    private const int Beats = 20;

    public static void The_band_pass_keeps_10_Hz_and_stops_an_offset_and_mains()
    {
        int qrsBand = BandPassedPeak(periodSamples: 25, offset: 0);
        Expect.True(qrsBand > 100, "10 Hz comes through");
        Expect.Between(0, qrsBand / 20, BandPassedPeak(periodSamples: 5, offset: 0), "what is left of 50 Hz");
        Expect.Between(0, qrsBand / 20, BandPassedPeak(periodSamples: 1, offset: 20_000), "what is left of 20 mV");
    }

    public static void Every_beat_is_found_at_its_R_and_measured()
    {
        Observer seen = Analyze(blockLength: 16);
        Expect.Equal(Beats, seen.Beats, "the number of beats");
        Expect.Between(0, 4, seen.WorstErrorMs, "the worst error of an R");
        Expect.Between(Beats - 3, Beats, seen.BeatsWithQt, "the number of beats with a QT");
        Expect.Equal(0, seen.Episodes, "the number of episodes");
    }

    public static void The_beats_have_the_same_checksum_on_every_runtime()
    {
        Expect.Equal(ExpectedBeats.Checksum, Analyze(blockLength: 16).Checksum, "the checksum");
        Expect.Equal(ExpectedBeats.Checksum, Analyze(blockLength: 25).Checksum, "the checksum with other blocks");
    }

    private static Observer Analyze(int blockLength)
    {
        var seen = new Observer();
        var analyzer = new EcgAnalyzer(new AnalysisSettings(), seen);
        var signal = new TestSignal();
        int[] block = new int[blockLength];
        while (analyzer.TimeMs < Beats * TestSignal.RrMs)
        {
            for (int i = 0; i < blockLength; i++)
            {
                block[i] = signal.Next();
            }

            analyzer.Push(block, blockLength);
        }

        analyzer.Finish();
        return seen;
    }

    /// <summary>For a triangle wave of about 1 mV each way.</summary>
    private static int BandPassedPeak(int periodSamples, int offset)
    {
        var seen = new Observer();
        var analyzer = new EcgAnalyzer(new AnalysisSettings(), seen) { Probe = seen };
        int[] block = new int[25];
        for (int i = 0; i < block.Length; i++)
        {
            int ramp = (4000 * (i % periodSamples) / periodSamples) - 2000;
            block[i] = offset + (ramp < 0 ? -ramp : ramp) - 1000;
        }

        while (analyzer.TimeMs < 3000)
        {
            analyzer.Push(block, block.Length);
        }

        return seen.BandPassedPeak;
    }
}
