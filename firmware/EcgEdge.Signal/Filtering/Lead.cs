using System;

namespace EcgEdge.Signal.Filtering;

/// <summary>Turns one lead's frames into its clean history: gaps bridged, range limited, mains removed.</summary>
internal sealed class Lead
{
    /// <summary>Just inside the front end's input range, and inside a <c>short</c>.</summary>
    private const int LimitMicrovolts = 32000;

    private const int FrameSamples = SignalHistory.FrameSamples;
    private const int First = SignalHistory.Length - FrameSamples;

    /// <summary>The samples being gathered.</summary>
    public readonly int[] Frame = new int[FrameSamples];
    public readonly MainsFilter Mains;

    /// <summary>How many samples of the last frame had no value, and how many were beyond the limit.</summary>
    public int Missing;
    public int Clipped;

    private readonly short[] _clean;
    private int _last;

    public Lead(short[] clean, AnalysisSettings settings)
    {
        _clean = clean;
        Mains = new MainsFilter(settings);
    }

    /// <summary>Begins anew as though the signal had always been at the frame's first level, so that no filter sees a step.</summary>
    public void Restart()
    {
        foreach (int value in Frame)
        {
            if (value != EcgAnalyzer.MissingSample)
            {
                _last = Fixed.Clamp(value, -LimitMicrovolts, LimitMicrovolts);
                break;
            }
        }

        SignalHistory.Fill(_clean, (short)_last);
        Mains.Restart();
    }

    /// <summary>Fills the frame from a position on with the value before it.</summary>
    public void Pad(int from)
    {
        int value = from > 0 ? Frame[from - 1] : _last;
        for (int i = from; i < FrameSamples; i++)
        {
            Frame[i] = value;
        }
    }

    /// <summary>Moves the history on by a frame that needs no repair, in place of <see cref="Frame"/>.</summary>
    public void Append(short[] frame)
    {
        short[] clean = _clean;
        Array.Copy(clean, FrameSamples, clean, 0, First);
        Array.Copy(frame, 0, clean, First, FrameSamples);
        _last = frame[FrameSamples - 1];
        Mains.Filter(clean);
    }

    /// <summary>Moves the history on by the frame. A missing sample repeats the one before it.</summary>
    public void Append()
    {
        short[] clean = _clean;
        int[] frame = Frame;
        int last = _last;
        Array.Copy(clean, FrameSamples, clean, 0, First);
        Missing = Clipped = 0;
        for (int i = 0; i < FrameSamples; i++)
        {
            int value = frame[i];
            if (value is >= -LimitMicrovolts and <= LimitMicrovolts)
            {
                last = value;
            }
            else if (value == EcgAnalyzer.MissingSample)
            {
                Missing++;
            }
            else
            {
                Clipped++;
                last = value < 0 ? -LimitMicrovolts : LimitMicrovolts;
            }

            clean[First + i] = (short)last;
        }

        _last = last;
        Mains.Filter(clean);
    }
}
