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
    private double _countsPerMicrovolt;
    private double _swingMicrovolts;
    private double _recoveryMicrovolts;
    private double _linearMicrovolts;
    private double _digitalLevel;
    private int _saturatedSamples;
    private int _recoveringSamples;
    private int _noise;

    public bool IsRecovering => _recoveringSamples > 0;

    /// <summary>Takes up what the registers now say.</summary>
    public void Configure()
    {
        // Volts = code / (2^17 × gain), and a count is four codes.
        _countsPerMicrovolt = registers.InputsConnected ? registers.Gain * 32768 / 1e6 : 0;
        _swingMicrovolts = SwingMicrovoltsAtUnitGain / registers.Gain;
        _recoveryMicrovolts = registers.RecoversFast ? registers.RecoveryThresholdCodes / 4 / _countsPerMicrovolt : double.PositiveInfinity;
        _linearMicrovolts = Math.Min(_swingMicrovolts, _recoveryMicrovolts);
    }

    /// <summary>Converts samples. A missing one comes out tagged as in fast recovery, the chip's only way to say "no value".</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Convert(ReadOnlySpan<float> microvolts, Span<int> words)
    {
        for (int done = 0; done < microvolts.Length; done++)
        {
            done += IsPlain ? ConvertLinear(microvolts[done..], words[done..]) : 0;
            if (done < microvolts.Length)
            {
                double output = Amplify(microvolts[done]);
                words[done] = double.IsNaN(output) ? ChipFifo.RecoveringTag : Word(output * _countsPerMicrovolt, _noise++);
            }
        }
    }

    private bool IsPlain => _saturatedSamples == 0 && _recoveringSamples == 0 && !_awaitsLevel && !registers.DigitalHighPass;

    /// <summary>The share of the way to its input that a first-order filter goes in one sample.</summary>
    private static double Share(double cornerHz) => 1 / (1 + (EcgAnalyzer.SampleRateHz / (2 * Math.PI * cornerHz)));

    private static double Settled(double microvolts) => Math.Clamp(microvolts, -LargestOffsetMicrovolts, LargestOffsetMicrovolts);

    private static int Word(double counts, int noise) => (double.ConvertToIntegerNative<int>(Math.Round(counts)) << 8) | ((noise & 3) << 6);

    /// <summary>The usual case, in a loop with no call. It stops at a sample that is missing or too large, and says how far it came.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ConvertLinear(ReadOnlySpan<float> microvolts, Span<int> words)
    {
        double scale = _countsPerMicrovolt;
        double limit = _linearMicrovolts;
        double share = _analogShare;
        double kept = 1 - share;
        double level = _level;
        int noise = _noise;
        int i = 0;
        for (; i < microvolts.Length; i++)
        {
            double input = microvolts[i];
            double output = input - level;
            if (!(Math.Abs(output) < limit))
            {
                break;
            }

            level = (level * kept) + (input * share);
            words[i] = Word(output * scale, noise + i);
        }

        (_level, _noise) = (level, noise + i);
        return i;
    }

    private double Amplify(double input)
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

        double output = Math.Clamp(input - _level, -_swingMicrovolts, _swingMicrovolts);
        _level = Settled(_level + (output * _analogShare));
        _saturatedSamples = Math.Abs(output) >= _recoveryMicrovolts ? _saturatedSamples + 1 : 0;
        if (_saturatedSamples > SamplesBeforeRecovery)
        {
            (_saturatedSamples, _recoveringSamples) = (0, SamplesOfRecovery);
        }

        if (registers.DigitalHighPass)
        {
            output -= _digitalLevel;
            _digitalLevel += output * _digitalShare;
        }

        return Math.Clamp(output, -_swingMicrovolts, _swingMicrovolts);
    }
}
