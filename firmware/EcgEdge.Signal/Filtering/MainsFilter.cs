using System;
using System.Runtime.CompilerServices;

namespace EcgEdge.Signal.Filtering;

/// <summary>A notch at the mains frequency. Unless the frequency is set, it runs only while a tone is heard.</summary>
/// <remarks>
/// A notch rings after each QRS and costs work for each sample, so a clean signal is better left alone.
/// w[n] = x[n] + (31/32) · 2cos ω · w[n−1] − (15/16) · w[n−2], and y[n] = x[n] − (w[n] − w[n−2]) / 32: 2.6 Hz wide.
/// </remarks>
internal sealed class MainsFilter
{
    private const int FrameSamples = SignalHistory.FrameSamples;

    /// <summary>The notch works ahead of the history, to the end of its preview.</summary>
    private const int Length = SignalHistory.Length + SignalHistory.Preview;

    /// <summary>Frames between two measurements. A tone that was just heard is checked again sooner.</summary>
    private const int QuietFrames = 37;
    private const int SuspectFrames = 2;

    /// <summary>Measurements with no tone before the notch stops: about twelve seconds.</summary>
    private const int Patience = 5;

    /// <summary>The amplitude of the tone that is being removed, in microvolts.</summary>
    public int ToneMicrovolts;

    /// <summary>Whether the last frame was notched or listened to.</summary>
    public bool IsActive;

    private readonly MainsMeter _meter = new();
    private readonly AnalysisSettings _settings;
    private int _framesToMeasure;
    private int _suspectHz;
    private int _heardHz;
    private int _misses;
    private bool _notching;
    private int _w1;
    private int _w2;

    public MainsFilter(AnalysisSettings settings) => _settings = settings;

    public void Restart()
    {
        _notching = false;
        _framesToMeasure = SuspectFrames;
    }

    /// <summary>Filters the newest frame in place.</summary>
    [MethodImpl(Compile.Inline)]
    public void Filter(short[] clean)
    {
        int hz = _settings.MainsHz;
        IsActive = false;
        if (hz == 0)
        {
            if (--_framesToMeasure <= 1)
            {
                Listen(clean);
            }

            hz = _heardHz;
        }

        if (hz != 0)
        {
            Notch(clean, hz == 60 ? MainsMeter.TwoCos60 : MainsMeter.TwoCos50);
        }
        else if (_notching)
        {
            _notching = false;
            ToneMicrovolts = 0;
        }
    }

    private void Listen(short[] clean)
    {
        // The meter's window spans two frames, and must see both before the notch does.
        const int Earlier = MainsMeter.Samples + 2 - FrameSamples;
        if (_framesToMeasure == 1)
        {
            Array.Copy(clean, Length - Earlier, _meter.Input, 0, Earlier);
            return;
        }

        Array.Copy(clean, Length - FrameSamples, _meter.Input, Earlier, FrameSamples);
        int hz = _meter.Measure();
        IsActive = true;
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
        // w is in 1/4 µV. Its gain is under 24 for any input, so it stays under 2^22 and the products fit.
        int feedback = twoCos * 31 / 32;
        if (!_notching)
        {
            // Start settled on the present level, so that an offset does not make the notch ring.
            _w1 = _w2 = 4 * 256 * SignalHistory.LevelAt(clean, Length - FrameSamples) / (256 + 240 - feedback);
            _notching = true;
        }

        int w1 = _w1, w2 = _w2, tone = 0;
        for (int i = Length - FrameSamples; i < Length; i++)
        {
            int input = clean[i], w = 4 * input + ((feedback * w1 - 240 * w2) >> 8);
            tone = (w - w2 + 64) >> 7;
            w2 = w1;
            w1 = w;
            input -= tone;
            if (input is < short.MaxValue and > short.MinValue)
            {
                clean[i] = (short)input;
            }
        }

        IsActive = true;
        _w1 = w1;
        _w2 = w2;

        // Frame after frame the last sample falls on another part of the cycle, and a sine's mean size is 2/π.
        ToneMicrovolts += (Fixed.Abs(tone) * 3 / 2 - ToneMicrovolts) / 8;
    }
}
