using System.Runtime.CompilerServices;

namespace EcgEdge.Signal.Filtering;

/// <summary>One lead's clean history, with the samples that wait their turn behind it: gaps bridged, range limited, mains removed.</summary>
internal sealed class Lead
{
    /// <summary>Just inside the front end's input range, and inside a <c>short</c>.</summary>
    public const int LimitMicrovolts = 32000;

    /// <summary>The index of the first sample that waits.</summary>
    public const int Waiting = SignalHistory.Length + SignalHistory.Preview;

    private const int FrameSamples = SignalHistory.FrameSamples;

    public readonly short[] Clean = new short[Waiting + Backlog.Capacity * FrameSamples];
    public readonly MainsFilter Mains;

    /// <summary>The last value that came in, which stands in for a missing sample.</summary>
    public short Last;

    public Lead(AnalysisSettings settings) => Mains = new MainsFilter(settings);

    /// <summary>Begins anew as though the signal had always been at its first level, so that no filter sees a step.</summary>
    /// <param name="first">The index of the first sample that had a value.</param>
    public void Restart(int first)
    {
        SignalHistory.Fill(Clean, Clean[first], first);
        Mains.Restart();
    }

    /// <summary>Moves everything on by a frame.</summary>
    /// <param name="waitingSamples">How many samples wait, that frame's among them.</param>
    [MethodImpl(Compile.Inline)]
    public void Advance(int waitingSamples)
    {
        FrameCopy.Copy(Clean, FrameSamples, Clean, 0, Waiting - FrameSamples + waitingSamples);
        Mains.Filter(Clean);
    }
}
