using System.Runtime.CompilerServices;
using EcgEdge.Records;

namespace EcgEdge.Bench.Emulation;

/// <summary>The voltage at an emulated chip's inputs: a recording at the chip's rate, read a block ahead.</summary>
internal sealed class ElectrodeSignal
{
    /// <summary>Two seconds, which hold a beat or more, so that their mean is the signal's offset and not a point on a wave.</summary>
    private const int SettlingSamples = 500;
    private const int BlockSamples = 4096;

    private readonly Recording _recording;
    private readonly float[] _block = new float[BlockSamples];
    private int _next;
    private int _filled;

    public ElectrodeSignal(Recording recording)
    {
        _recording = recording;
        for (int count = 1; count > 0 && _filled < SettlingSamples; _filled += count)
        {
            count = recording.Read(_block.AsSpan(_filled));
        }

        double sum = 0;
        int present = 0;
        foreach (float sample in _block.AsSpan(0, Math.Min(_filled, SettlingSamples)))
        {
            if (float.IsFinite(sample))
            {
                sum += sample;
                present++;
            }
        }

        OffsetMicrovolts = present == 0 ? double.NaN : sum / present;
    }

    /// <summary>The level that the signal starts from. NaN when it starts with a gap.</summary>
    public double OffsetMicrovolts { get; }

    /// <summary>At most so many of the next samples; none at the end of the recording.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<float> Take(long most)
    {
        if (_next == _filled)
        {
            _next = 0;
            _filled = _filled == 0 ? 0 : _recording.Read(_block);
        }

        var samples = new ReadOnlySpan<float>(_block, _next, (int)Math.Min(most, _filled - _next));
        _next += samples.Length;
        return samples;
    }
}
