using System;
using System.Runtime.CompilerServices;

namespace EcgEdge.Signal.Filtering;

/// <summary>The samples that have come in and that the analysis has not reached yet.</summary>
/// <remarks>No stage can see them, so no result depends on how many there are.</remarks>
internal sealed class Backlog
{
    /// <summary>In frames.</summary>
    public const int Capacity = 12;

    private const int FrameSamples = SignalHistory.FrameSamples;

    /// <summary>A frame's damage is its missing samples, and this for each clipped one.</summary>
    private const int OneClipped = 2 * FrameSamples;

    public readonly Lead[] Leads;

    /// <summary>How many wait in each lead.</summary>
    public int Samples;

    private readonly SignalHistory _history;

    /// <summary>For the first lead, in a ring whose oldest frame is at <see cref="_oldest"/>.</summary>
    private readonly short[] _damage = new short[Capacity];
    private int _oldest;

    public Backlog(Lead[] leads, SignalHistory history)
    {
        Leads = leads;
        _history = history;
    }

    /// <summary>Adds a whole frame of the only lead that needs no repair.</summary>
    [MethodImpl(Compile.Inline)]
    public void AddFrame(short[] frame)
    {
        Lead lead = Leads[0];
        FrameCopy.Copy(frame, 0, lead.Clean, Lead.Waiting + Samples, FrameSamples);
        lead.Last = frame[FrameSamples - 1];
        Samples += FrameSamples;
    }

    /// <summary>Puts one lead's sample behind those that wait, <paramref name="offset"/> places on. The caller then counts it in.</summary>
    public void Put(int leadIndex, int offset, int microvolts)
    {
        Lead lead = Leads[leadIndex];
        int place = Samples + offset;
        if (microvolts is >= -Lead.LimitMicrovolts and <= Lead.LimitMicrovolts)
        {
            lead.Last = (short)microvolts;
        }
        else
        {
            bool missing = microvolts == EcgAnalyzer.MissingSample;
            lead.Last = missing ? lead.Last : (short)(microvolts < 0 ? -Lead.LimitMicrovolts : Lead.LimitMicrovolts);
            if (leadIndex == 0)
            {
                _damage[(_oldest + place / FrameSamples) % Capacity] += (short)(missing ? 1 : OneClipped);
            }
        }

        lead.Clean[Lead.Waiting + place] = lead.Last;
    }

    /// <summary>Completes the newest frame with each lead's last value.</summary>
    public void Pad()
    {
        foreach (Lead lead in Leads)
        {
            for (int i = Samples; i < FrameSamples; i++)
            {
                lead.Clean[Lead.Waiting + i] = lead.Last;
            }
        }

        Samples = FrameSamples;
    }

    public void Clear()
    {
        Samples = 0;
        Array.Clear(_damage, 0, Capacity);
    }

    /// <summary>Begins each lead anew at the oldest frame, past as many of its samples as are missing.</summary>
    public void Restart()
    {
        foreach (Lead lead in Leads)
        {
            lead.Restart(Lead.Waiting + Fixed.Min(_damage[_oldest] % OneClipped, FrameSamples - 1));
        }
    }

    /// <summary>Moves the oldest frame into the history.</summary>
    [MethodImpl(Compile.Inline)]
    public void TakeFrame()
    {
        _history.Slide();
        foreach (Lead lead in Leads)
        {
            lead.Advance(Samples);
        }

        Samples -= FrameSamples;
        int damage = _damage[_oldest];
        if (damage != 0)
        {
            _damage[_oldest] = 0;
            _history.MarkDamage(damage % OneClipped, damage / OneClipped);
        }

        _oldest = (_oldest + 1) % Capacity;
    }
}
