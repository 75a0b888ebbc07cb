using System;
using System.Runtime.CompilerServices;

namespace EcgEdge.Signal.Filtering;

/// <summary>The last three seconds of each signal that the once-a-beat work looks back on.</summary>
/// <remarks>
/// The newest value always has the same index. Sliding the arrays is one native copy each, which costs an
/// interpreter far less than wrapping every index of a ring. "Index" alone means a position in <see cref="Clean"/>.
/// </remarks>
internal sealed class SignalHistory
{
    public const int Length = 768;
    public const int FrameSamples = 16;
    public const int FrameCount = Length / FrameSamples;
    public const int HalfLength = Length / 2;
    public const int HalfFrame = FrameSamples / 2;

    /// <summary><see cref="Clean"/> runs this far past its length, so that a pacing spike is seen whole before it is filtered.</summary>
    public const int Preview = 8;

    /// <summary><c>Low[k]</c> lies at index 2k − 4.5, so index i is at <c>(i + LowLag) / 2</c>.</summary>
    public const int LowLag = 5;

    /// <summary>Nothing looks back on the band-passed signal for more than 2.1 s, so it lacks this many of the oldest values.</summary>
    public const int BandSkip = 120;
    public const int BandLength = HalfLength - BandSkip;

    /// <summary><c>Band[k]</c> lies at index 2 (k + <see cref="BandSkip"/>) − 18.5, so index i is at <c>(i + BandLag) / 2</c>.</summary>
    public const int BandLag = 19 - 2 * BandSkip;

    private const long LongAgo = long.MinValue / 2;

    /// <summary>The first lead without mains and pacing spikes, in microvolts.</summary>
    public readonly short[] Clean;

    /// <summary>Low-passed at half rate, in microvolts.</summary>
    public readonly short[] Low = new short[HalfLength];

    /// <summary>Band-passed at half rate, in microvolts.</summary>
    public readonly int[] Band = new int[BandLength];

    /// <summary>For each frame, the log of the integrated signal. It describes the frame two before it.</summary>
    public readonly short[] Activity = new short[FrameCount];

    /// <summary>For each frame, the log of the summed second differences: muscle noise, mains, or none at all.</summary>
    public readonly short[] Roughness = new short[FrameCount];

    /// <summary>The number of the sample after the newest.</summary>
    public long End;

    /// <summary>The first sample since the last gap.</summary>
    public long Start;

    /// <summary>Where the signal stopped, while the filters run on past it; otherwise out of reach.</summary>
    public long Stop = long.MaxValue;

    /// <summary>The last sample of the latest blackout: a fifth of a second or more in which most samples were bad.</summary>
    public long BlackoutEnd = LongAgo;

    /// <summary>Samples that had no value, and that were beyond the limit, since these were last cleared.</summary>
    public int MissingSamples;
    public int ClippedSamples;

    private long _blackoutStart = LongAgo;

    /// <summary>The latest run of frames with bad samples, and how many those were.</summary>
    private long _damageStart = LongAgo;
    private long _damageEnd = LongAgo;
    private long _damagedSamples;

    public SignalHistory(short[] clean) => Clean = clean;

    /// <summary>The mean of the 20 ms around an index, which is one cycle of mains or a little more.</summary>
    [MethodImpl(Compile.Inline)]
    public static int LevelAt(short[] clean, int index) =>
        (clean[index - 2] + clean[index - 1] + clean[index] + clean[index + 1] + clean[index + 2]) / 5;

    /// <summary>The time that the analysis has reached.</summary>
    public long NowMs => (End < Stop ? End : Stop) * EcgAnalyzer.SampleMs;

    public int IndexOf(long sample) => Length - (int)(End - sample);

    /// <summary>The oldest frame that holds signal.</summary>
    public int FirstFrame() => End - Start >= Length ? 0 : IndexOf(Start) / FrameSamples;

    /// <summary>Whether every sample from <paramref name="first"/> to <paramref name="last"/> was really measured.</summary>
    [MethodImpl(Compile.Inline)]
    public bool IsWhole(long first, long last) =>
        first >= Start && last < Stop && (first > _damageEnd || last < _damageStart);

    /// <summary>Whether a sample is at the edge of the latest blackout, where the signal jumps.</summary>
    public bool IsBesideBlackout(long sample) => sample < BlackoutEnd + FrameSamples && sample > _blackoutStart - FrameSamples;

    /// <summary>How many samples before a whole one are whole too, up to the history's length.</summary>
    public int WholeSamplesBefore(long sample)
    {
        long count = sample - (_damageEnd < sample && _damageEnd >= Start ? _damageEnd + 1 : Start);
        return count > Length ? Length : (int)count;
    }

    /// <summary>The same after it. Samples that are yet to come count as whole.</summary>
    public int WholeSamplesAfter(long sample)
    {
        long count = (_damageStart > sample && _damageStart < Stop ? _damageStart : Stop) - sample - 1;
        return count > Length ? Length : (int)count;
    }

    /// <summary>Notes how many of the newest frame's samples were missing or clipped. One or two are bridged well enough.</summary>
    public void MarkDamage(int missing, int clipped)
    {
        const int Bridged = 2, BlackoutFrames = 3;
        MissingSamples += missing;
        ClippedSamples += clipped;
        if (missing + clipped <= Bridged)
        {
            return;
        }

        // Runs under a quarter of a second apart count as one.
        long end = End + Preview;
        if (end - _damageEnd > 4 * FrameSamples)
        {
            _damageStart = end - FrameSamples;
            _damagedSamples = 0;
        }

        _damageEnd = end - 1;
        _damagedSamples += missing + clipped;
        if (_damagedSamples >= BlackoutFrames * FrameSamples && 2 * _damagedSamples > end - _damageStart)
        {
            _blackoutStart = _damageStart;
            BlackoutEnd = _damageEnd;
        }
    }

    /// <summary>Makes room for a frame. <see cref="Clean"/> is moved on by its <see cref="Lead"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public void Slide()
    {
        FrameCopy.Copy(Low, HalfFrame, Low, 0, HalfLength - HalfFrame);
        FrameCopy.Copy(Band, HalfFrame, Band, 0, BandLength - HalfFrame);
        FrameCopy.Copy(Activity, 1, Activity, 0, FrameCount - 1);
        FrameCopy.Copy(Roughness, 1, Roughness, 0, FrameCount - 1);
        End += FrameSamples;
    }

    /// <summary>Begins anew at <see cref="Start"/>, from the level that <see cref="Clean"/> has been filled with.</summary>
    public void Restart()
    {
        End = Start - Preview;
        MissingSamples = ClippedSamples = 0;
        Stop = long.MaxValue;
        Fill(Low, Clean[0], HalfLength);
        Array.Clear(Band, 0, BandLength);
        Array.Clear(Activity, 0, FrameCount);
        Array.Clear(Roughness, 0, FrameCount);
    }

    public static void Fill(short[] values, short value, int count)
    {
        values[0] = value;
        for (int done = 1; done < count; done *= 2)
        {
            Array.Copy(values, 0, values, done, Fixed.Min(done, count - done));
        }
    }
}
