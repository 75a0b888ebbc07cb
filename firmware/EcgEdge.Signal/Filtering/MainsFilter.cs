using System;

namespace EcgEdge.Signal.Filtering;

/// <summary>A notch at the mains frequency. Unless the frequency is set, it runs only while a tone is heard.</summary>
/// <remarks>
/// A notch rings after each QRS and costs work for each sample, so a clean signal is better left alone.
/// The tone is t[n] = (x[n] − x[n−2]) / 32 + (31/32) · 2cos ω · t[n−1] − (15/16) · t[n−2], and y = x − t: 2.6 Hz wide.
/// </remarks>
internal sealed class MainsFilter
{
    private const int FrameSamples = SignalHistory.FrameSamples;
    private const int Length = SignalHistory.Length;

    /// <summary>Frames between two measurements. A tone that was just heard is checked again sooner.</summary>
    private const int QuietFrames = 13;
    private const int SuspectFrames = 2;

    /// <summary>Measurements with no tone before the notch stops: about ten seconds.</summary>
    private const int Patience = 12;

    /// <summary>The amplitude of the tone that is being removed, in microvolts.</summary>
    public int ToneMicrovolts;

    private readonly MainsMeter _meter = new();
    private readonly AnalysisSettings _settings;
    private int _framesToMeasure;
    private int _suspectHz;
    private int _heardHz;
    private int _misses;
    private int _tone1;
    private int _tone2;
    private int _input1;
    private int _input2;

    public MainsFilter(AnalysisSettings settings) => _settings = settings;

    public void Restart(int microvolts)
    {
        _input1 = _input2 = microvolts;
        _tone1 = _tone2 = 0;
        _framesToMeasure = SuspectFrames;
    }

    /// <summary>Filters the newest frame in place.</summary>
    public void Filter(short[] clean)
    {
        int hz = _settings.MainsHz;
        if (hz == 0)
        {
            Listen(clean);
            hz = _heardHz;
        }

        if (hz != 0)
        {
            Notch(clean, hz == 60 ? MainsMeter.TwoCos60 : MainsMeter.TwoCos50);
            return;
        }

        _input1 = clean[Length - 1];
        _input2 = clean[Length - 2];
        ToneMicrovolts = _tone1 = _tone2 = 0;
    }

    private void Listen(short[] clean)
    {
        // The meter's window spans two frames, and must see both before the notch does.
        const int Earlier = MainsMeter.Samples + 2 - FrameSamples;
        if (--_framesToMeasure == 1)
        {
            Array.Copy(clean, Length - Earlier, _meter.Input, 0, Earlier);
        }

        if (_framesToMeasure > 0)
        {
            return;
        }

        Array.Copy(clean, Length - FrameSamples, _meter.Input, Earlier, FrameSamples);
        int hz = _meter.Measure();
        if (hz != 0 && (hz == _suspectHz || hz == _heardHz))
        {
            _heardHz = hz;
            _misses = 0;
        }
        else if (_heardHz != 0 && ++_misses > Patience)
        {
            _heardHz = 0;
        }

        _suspectHz = hz;
        _framesToMeasure = hz != 0 && hz != _heardHz ? SuspectFrames : QuietFrames;
    }

    private void Notch(short[] clean, int twoCos)
    {
        // The tone is held in 1/16 µV. It stays under 2^20, so its product with a coefficient under 2^10 fits.
        int feedback = twoCos * 31 / 8;
        int tone1 = _tone1, tone2 = _tone2, input1 = _input1, input2 = _input2;
        for (int i = Length - FrameSamples; i < Length; i++)
        {
            int input = clean[i];
            int tone = ((input - input2) >> 1) + ((feedback * tone1 - 960 * tone2 + 512) >> 10);
            int output = input - ((tone + 8) >> 4);
            clean[i] = (short)(output > short.MaxValue || output < -short.MaxValue ? input : output);
            tone2 = tone1;
            tone1 = tone;
            input2 = input1;
            input1 = input;
        }

        _tone1 = tone1;
        _tone2 = tone2;
        _input1 = input1;
        _input2 = input2;

        // Two neighbouring samples are nearly a quarter of a cycle apart.
        ToneMicrovolts = (Fixed.Abs(tone1) + Fixed.Abs(tone2)) / 20;
    }
}
