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

    /// <summary>Moves the history on by the frame. A missing sample repeats the one before it.</summary>
    public void Append()
    {
        short[] c = _clean;
        int[] f = Frame;
        Array.Copy(c, FrameSamples, c, 0, First);

        // This runs for every sample, and written out it costs half of what a loop does. A value beyond ±16 mV, or a
        // missing one, leaves high bits in the union.
        const int Half = 1 << 14;
        int union = unchecked((f[0] + Half) | (f[1] + Half) | (f[2] + Half) | (f[3] + Half) | (f[4] + Half) | (f[5] + Half) | (f[6] + Half) | (f[7] + Half)
            | (f[8] + Half) | (f[9] + Half) | (f[10] + Half) | (f[11] + Half) | (f[12] + Half) | (f[13] + Half) | (f[14] + Half) | (f[15] + Half));
        Missing = Clipped = 0;
        if (union >> 15 == 0)
        {
            c[First] = (short)f[0]; c[First + 1] = (short)f[1]; c[First + 2] = (short)f[2]; c[First + 3] = (short)f[3];
            c[First + 4] = (short)f[4]; c[First + 5] = (short)f[5]; c[First + 6] = (short)f[6]; c[First + 7] = (short)f[7];
            c[First + 8] = (short)f[8]; c[First + 9] = (short)f[9]; c[First + 10] = (short)f[10]; c[First + 11] = (short)f[11];
            c[First + 12] = (short)f[12]; c[First + 13] = (short)f[13]; c[First + 14] = (short)f[14]; c[First + 15] = (short)f[15];
            _last = f[15];
        }
        else
        {
            Repair();
        }

        Mains.Filter(c);
    }

    private void Repair()
    {
        for (int i = 0; i < FrameSamples; i++)
        {
            int value = Frame[i];
            if (value == EcgAnalyzer.MissingSample)
            {
                Missing++;
            }
            else
            {
                _last = Fixed.Clamp(value, -LimitMicrovolts, LimitMicrovolts);
                Clipped += _last == value ? 0 : 1;
            }

            _clean[First + i] = (short)_last;
        }
    }
}
