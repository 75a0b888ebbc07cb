using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EcgEdge.Records;

namespace EcgEdge.Bench.Resampling;

/// <summary>A recording at another rate. Sample n is the band-limited signal at time n / rate, with no delay.</summary>
/// <remarks>
/// The first and last values are held beyond the ends. An output is missing only where an input next to it is; for the
/// others the gap is bridged. It owns its source.
/// </remarks>
internal sealed class Resampled : Recording
{
    private const int BlockSamples = 4096;

    /// <summary>Rates are taken to the microhertz, so that positions are exact fractions and never drift.</summary>
    private const double RateResolution = 1e6;

    private readonly Recording _source;
    private readonly SincKernel? _kernel;
    private readonly long _step;
    private readonly long _denominator;
    private readonly float[] _input = [];
    private readonly float[] _bridged = [];

    // The next output lies _fraction / _denominator of a sample after the centre of the window that starts at _start.
    private int _start;
    private long _fraction;
    private int _filled;
    private bool _ended;

    public Resampled(Recording source, double rateHz)
        : base(source.Name, source.Lead, rateHz, LengthAt(source, rateHz))
    {
        _source = source;
        (_step, _denominator) = Ratio(source.RateHz, rateHz);
        if (_step != _denominator)
        {
            _kernel = new SincKernel(_step, _denominator);
            _input = new float[BlockSamples + 2 * _kernel.Taps];
            _bridged = new float[_kernel.Taps];
        }
    }

    public override string Scale => _source.Scale;

    public override IReadOnlyList<string> Notes => _source.Notes;

    public override int Read(Span<float> microvolts)
    {
        if (_kernel is null)
        {
            return _source.Read(microvolts);
        }

        int count = Convolve(_kernel, microvolts);
        while (count < microvolts.Length && !_ended)
        {
            Refill(_kernel);
            count += Convolve(_kernel, microvolts[count..]);
        }

        return count;
    }

    public override void Dispose()
    {
        _source.Dispose();
        base.Dispose();
    }

    private static (long Step, long Denominator) Ratio(double fromHz, double toHz)
    {
        long from = (long)Math.Round(fromHz * RateResolution);
        long to = (long)Math.Round(toHz * RateResolution);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(from, nameof(fromHz));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(to, nameof(toHz));
        long divisor = (long)BigInteger.GreatestCommonDivisor(from, to);
        return (from / divisor, to / divisor);
    }

    private static long? LengthAt(Recording source, double rateHz)
    {
        (long step, long denominator) = Ratio(source.RateHz, rateHz);
        return source.Length is long length ? (long)(((Int128)length * denominator + step - 1) / step) : null;
    }

    /// <summary>Gives every output of one phase, which all have the same weights, and their sum.</summary>
    /// <remarks>
    /// Each is a sum of differences from a level in its window, which makes a constant come out exactly. Eight lanes, no fused
    /// multiply-add and a fixed order of the last additions give the same bits on every processor.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static float WeighPhase(ref float window, nint step, ref float weights, nuint taps, Span<float> output, int stride)
    {
        // The first weights stay in registers.
        var first = Vector256.LoadUnsafe(ref weights, 0);
        var second = Vector256.LoadUnsafe(ref weights, 8);
        var third = Vector256.LoadUnsafe(ref weights, 16);
        nuint centre = taps / 2 - 1;
        float sum = 0;
        for ((int index, nint start) = (0, 0); (uint)index < (uint)output.Length; index += stride, start += step)
        {
            ref float here = ref Unsafe.Add(ref window, start);
            var level = Vector256.Create(Unsafe.Add(ref here, centre));
            Vector256<float> sums = (Vector256.LoadUnsafe(ref here, 0) - level) * first
                + (Vector256.LoadUnsafe(ref here, 8) - level) * second
                + (Vector256.LoadUnsafe(ref here, 16) - level) * third;
            for (nuint tap = SincKernel.FewestTaps; tap < taps; tap += SincKernel.Lanes)
            {
                sums += (Vector256.LoadUnsafe(ref here, tap) - level) * Vector256.LoadUnsafe(ref weights, tap);
            }

            Vector128<float> four = sums.GetLower() + sums.GetUpper();
            Vector128<float> two = four + Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1));
            sum += output[index] = level.ToScalar() + (two.ToScalar() + two.GetElement(1));
        }

        return sum;
    }

    /// <summary>Gives as many outputs as the input in hand allows.</summary>
    private int Convolve(SincKernel kernel, Span<float> output)
    {
        long room = (_filled - kernel.Taps - _start + 1) * _denominator - _fraction;
        int count = (int)Math.Clamp((room + _step - 1) / _step, 0, output.Length);
        float sum = 0;
        for (int first = 0; first < Math.Min(count, _denominator); first++)
        {
            (int start, long fraction) = PlaceOf(first);
            sum += WeighPhase(ref _input[start], (nint)Math.Min(_step, int.MaxValue), ref kernel.Row(fraction), (nuint)kernel.Taps, output[first..count], (int)Math.Min(count, _denominator));
        }

        for (int index = 0; index < count && float.IsNaN(sum); index++)
        {
            output[index] = float.IsNaN(output[index]) ? WeighAcrossGaps(kernel, index) : output[index];
        }

        (_start, _fraction) = PlaceOf(count);
        return count;
    }

    /// <summary>The window and the phase of the output so many after the next.</summary>
    private (int Start, long Fraction) PlaceOf(int index)
    {
        (long whole, long fraction) = Math.DivRem(_fraction + index * _step, _denominator);
        return (_start + (int)whole, fraction);
    }

    private float WeighAcrossGaps(SincKernel kernel, int index)
    {
        (int start, long fraction) = PlaceOf(index);
        int centre = kernel.Centre;
        if (float.IsNaN(_input[start + centre]) || (fraction != 0 && float.IsNaN(_input[start + centre + 1])))
        {
            return float.NaN;
        }

        _input.AsSpan(start, kernel.Taps).CopyTo(_bridged);
        Gaps.Bridge(_bridged);
        return WeighPhase(ref _bridged[0], 0, ref kernel.Row(fraction), (nuint)kernel.Taps, stackalloc float[1], 1);
    }

    private void Refill(SincKernel kernel)
    {
        bool first = _filled == 0;
        int kept = first ? kernel.Centre : _filled - _start;
        _input.AsSpan(_start, kept).CopyTo(_input);
        _start = 0;

        int count = _source.Read(_input.AsSpan(kept, BlockSamples));
        _ended = count == 0;
        if (first && _ended)
        {
            return;
        }

        if (first)
        {
            _input.AsSpan(0, kept).Fill(_input[kept]);
        }
        else if (_ended)
        {
            count = kernel.Taps / 2;
            _input.AsSpan(kept, count).Fill(_input[kept - 1]);
        }

        _filled = kept + count;
    }
}
