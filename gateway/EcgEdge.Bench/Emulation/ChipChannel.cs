using System.Runtime.CompilerServices;
using EcgEdge.Signal;

namespace EcgEdge.Bench.Emulation;

/// <summary>The MAX30003's signal path, from microvolts to FIFO words: high-pass, clipping, fast recovery and conversion.</summary>
/// <remarks>
/// The two lowest bits of a real converter are noise. Here they count round, and the sixteen above them carry the signal with
/// no noise added. The 100 Hz low-pass is only a delay, because resampling has already limited the band.
/// </remarks>
internal sealed class ChipChannel(ChipRegisters registers, double highPassHz, double offsetMicrovolts)
{
    private const double SwingMicrovoltsAtUnitGain = 650_000;
    private const double LargestOffsetMicrovolts = 300_000;
    private const int SamplesBeforeRecovery = 125 / EcgAnalyzer.SampleMs;
    private const int SamplesOfRecovery = 500 / EcgAnalyzer.SampleMs;

    private readonly double _analogShare = Share(highPassHz);
    private readonly double _digitalShare = Share(0.5);

    /// <summary>The voltage on the high-pass capacitor. It starts settled.</summary>
    private double _level = double.IsNaN(offsetMicrovolts) ? 0 : Settled(offsetMicrovolts);
    private bool _awaitsLevel = double.IsNaN(offsetMicrovolts);
    private double _digitalLevel;
    private int _saturatedSamples;
    private int _recoveringSamples;
    private int _noise;

    public bool IsRecovering => _recoveringSamples > 0;

    /// <summary>Converts samples. A missing one comes out tagged as in fast recovery, the chip's only way to say "no value".</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Convert(ReadOnlySpan<float> microvolts, Span<int> words)
    {
        // Volts = code / (2^17 × gain), and a count is four codes.
        double countsPerMicrovolt = registers.InputsConnected ? registers.Gain * 32768 / 1e6 : 0;
        double swing = SwingMicrovoltsAtUnitGain / registers.Gain;
        double threshold = registers.RecoversFast ? registers.RecoveryThresholdCodes / 4 / countsPerMicrovolt : double.PositiveInfinity;
        double linear = Math.Min(swing, threshold);
        double share = _analogShare;
        double kept = 1 - share;
        double level = _level;
        bool plain = IsPlain;
        int noise = _noise;
        for (int i = 0; i < microvolts.Length; i++)
        {
            double input = microvolts[i];
            double output = input - level;
            if (plain && Math.Abs(output) < linear)
            {
                level = (level * kept) + (input * share);
            }
            else
            {
                _level = level;
                output = Amplify(input, swing, threshold);
                level = _level;
                plain = IsPlain;
                if (double.IsNaN(output))
                {
                    words[i] = ChipFifo.RecoveringTag;
                    continue;
                }
            }

            words[i] = (double.ConvertToIntegerNative<int>(Math.Round(output * countsPerMicrovolt)) << 8) | ((noise++ & 3) << 6);
        }

        _level = level;
        _noise = noise;
    }

    private bool IsPlain => _saturatedSamples == 0 && _recoveringSamples == 0 && !_awaitsLevel && !registers.DigitalHighPass;

    /// <summary>The share of the way to its input that a first-order filter goes in one sample.</summary>
    private static double Share(double cornerHz) => 1 / (1 + (EcgAnalyzer.SampleRateHz / (2 * Math.PI * cornerHz)));

    private static double Settled(double microvolts) => Math.Clamp(microvolts, -LargestOffsetMicrovolts, LargestOffsetMicrovolts);

    private double Amplify(double input, double swing, double threshold)
    {
        if (!double.IsFinite(input))
        {
            return double.NaN;
        }

        // Fast recovery shorts the high-pass, which then follows the input at once.
        if (_awaitsLevel || IsRecovering)
        {
            _level = Settled(input);
            _awaitsLevel = false;
        }

        if (IsRecovering)
        {
            _recoveringSamples--;
            return double.NaN;
        }

        double output = Math.Clamp(input - _level, -swing, swing);
        _level = Settled(_level + (output * _analogShare));
        _saturatedSamples = Math.Abs(output) >= threshold ? _saturatedSamples + 1 : 0;
        if (_saturatedSamples > SamplesBeforeRecovery)
        {
            (_saturatedSamples, _recoveringSamples) = (0, SamplesOfRecovery);
        }

        if (registers.DigitalHighPass)
        {
            output -= _digitalLevel;
            _digitalLevel += output * _digitalShare;
        }

        return Math.Clamp(output, -swing, swing);
    }
}
