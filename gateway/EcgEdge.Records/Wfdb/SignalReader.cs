using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EcgEdge.Records.Wfdb;

/// <summary>Reads one signal of a single-segment record out of the file that it shares with others.</summary>
internal sealed class SignalReader : IDisposable
{
    /// <summary>WFDB's gain for a signal that is not calibrated, in counts to the unit.</summary>
    private const double DefaultGain = 200;
    private const int BlockSamples = 16_384;

    /// <summary>Six frames are a whole number of groups in every format.</summary>
    private const int FrameMultiple = 6;

    private readonly SignalSpec _spec;
    private readonly SampleFormat _format;
    private readonly string _path;
    private readonly FileStream _stream;
    private readonly int _frameSize;
    private readonly int _placeInFrame;
    private readonly int _blockFrames;
    private readonly double _microvoltsPerCount;
    private readonly bool _checksummed;

    /// <summary>Made at the first read, since a reader is also opened only to check its file.</summary>
    private byte[] _bytes = [];
    private int[] _counts = [];
    private float[] _ready = [];
    private int _readyStart;
    private int _readyEnd;
    private long _framesLeft;
    private long _samplesToSkip;
    private long _samplesLeft;
    private int _level;
    private int _sum;

    public SignalReader(WfdbHeader header, int signal, ReadOptions options)
    {
        _spec = header.Signals[signal];
        _format = SampleFormat.Of(_spec.Format, header.Path);
        _path = header.Beside(_spec.File);
        (_microvoltsPerCount, Scale) = Calibrate(header, _spec, options);
        (_frameSize, _placeInFrame, long byteOffset) = PlaceInFile(header, signal);

        long present = _format.SamplesIn(Math.Max(0, InputFile.Length(_path) - byteOffset)) / _frameSize;
        if (present < header.Frames)
        {
            throw new InputException($"{_path}: is cut off. It holds {present} of the {header.Frames} samples that {header.Path} declares.");
        }

        _framesLeft = header.Frames > 0 ? header.Frames : present;
        _samplesLeft = Length = _framesLeft * _spec.SamplesPerFrame;
        _samplesToSkip = (long)_spec.Skew * _spec.SamplesPerFrame;
        _checksummed = header.Frames > 0 && _spec.Checksum != 0;
        _level = _spec.InitialValue;
        _blockFrames = Math.Max(1, BlockSamples / _frameSize / FrameMultiple) * FrameMultiple;
        _stream = InputFile.Open(_path);
        _stream.Position = byteOffset;
    }

    public long Length { get; }

    public string Scale { get; }

    public int Read(Span<float> microvolts)
    {
        while (_readyStart == _readyEnd && _framesLeft > 0)
        {
            ReadBlock();
        }

        int count;
        if (_readyStart < _readyEnd)
        {
            count = Math.Min(microvolts.Length, _readyEnd - _readyStart);
            _ready.AsSpan(_readyStart, count).CopyTo(microvolts);
            _readyStart += count;
        }
        else
        {
            // What a skew takes from the start, the file lacks at the end.
            count = (int)Math.Min(microvolts.Length, _samplesLeft);
            microvolts[..count].Fill(float.NaN);
        }

        _samplesLeft -= count;
        return count;
    }

    public void Dispose() => _stream.Dispose();

    private static (double MicrovoltsPerCount, string Scale) Calibrate(WfdbHeader header, SignalSpec spec, ReadOptions options)
    {
        string unit = options.Gain is null ? options.Units ?? spec.Unit : "mV";
        double gain = options.Gain ?? (spec.Gain == 0 ? DefaultGain : spec.Gain);
        double microvolts = Voltage.Microvolts(unit) / gain ?? throw new InputException(
            $"{header.Path}: {spec.Name} is in {InputFile.Quote(unit)}, which is no voltage. Pass --lead for another signal, or --units or --gain if it is an ECG.");
        if (Math.Abs(microvolts) > 1e9)
        {
            throw new InputException($"{header.Path}: the gain of {spec.Name} is too small to be true. Pass --gain.");
        }

        string assumed = options.Gain is null && spec.Gain == 0 ? " (WFDB's default, as the header gives none; see --gain)" : "";
        return (microvolts, string.Create(CultureInfo.InvariantCulture, $"{gain:0.###} counts/{unit}{assumed}"));
    }

    private static (int FrameSize, int Place, long ByteOffset) PlaceInFile(WfdbHeader header, int signal)
    {
        SignalSpec spec = header.Signals[signal];
        int frameSize = 0;
        int place = 0;
        long byteOffset = 0;
        for (int index = 0; index < header.Signals.Count; index++)
        {
            SignalSpec other = header.Signals[index];
            if (other.File != spec.File)
            {
                continue;
            }

            if (other.Format != spec.Format)
            {
                throw new InputException($"{header.Path}: the signals in {spec.File} must all have one format.");
            }

            place = index == signal ? frameSize : place;
            byteOffset = frameSize == 0 ? other.ByteOffset : byteOffset;
            frameSize += other.SamplesPerFrame;
        }

        return frameSize <= Limits.FrameSamples
            ? (frameSize, place, byteOffset)
            : throw new InputException($"{header.Path}: a frame has more than the limit of {Limits.FrameSamples} samples.");
    }

    private void ReadBlock()
    {
        if (_bytes.Length == 0)
        {
            _bytes = new byte[_format.BytesFor((long)_blockFrames * _frameSize) + SampleFormat.Slack];
            _counts = new int[_blockFrames * _frameSize + SampleFormat.Slack];
            _ready = new float[_blockFrames * _spec.SamplesPerFrame + SampleFormat.Slack];
        }

        int frames = (int)Math.Min(_blockFrames, _framesLeft);
        int bytes = (int)_format.BytesFor((long)frames * _frameSize);
        if (_stream.ReadAtLeast(_bytes.AsSpan(0, bytes), bytes, throwOnEndOfStream: false) < bytes)
        {
            throw new InputException($"{_path}: became shorter while it was being read.");
        }

        _format.Unpack(_bytes, _counts, frames * _frameSize);
        _readyEnd = frames * _spec.SamplesPerFrame;
        Gather(_readyEnd);
        Convert(_readyEnd);
        _readyStart = (int)Math.Min(_samplesToSkip, _readyEnd);
        _samplesToSkip -= _readyStart;
        _framesLeft -= frames;
        if (_framesLeft == 0 && _checksummed && (short)_sum != (short)_spec.Checksum)
        {
            throw new InputException(
                $"{_path}: is damaged, or not the file that its header describes: the checksum of {_spec.Name} is {(short)_sum}, not {_spec.Checksum}. "
                + "To read it as it is, put 0 for that checksum in the header.");
        }
    }

    /// <summary>Moves this signal's counts to the front of <see cref="_counts"/>, one after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int length)
    {
        int[] counts = _counts;
        (int frameSize, int perFrame) = (_frameSize, _spec.SamplesPerFrame);
        if ((frameSize, perFrame) is (2, 1) && BitConverter.IsLittleEndian)
        {
            // Two signals, as in most Holter records: each pair is a long, and narrowing keeps its first half.
            for (int index = 0, at = _placeInFrame; index < length; index += 8, at += 16)
            {
                Vector256.Narrow(Vector256.Create(counts, at).AsInt64(), Vector256.Create(counts, at + 8).AsInt64()).CopyTo(counts, index);
            }
        }
        else if (frameSize > perFrame)
        {
            for (int index = 0, at = _placeInFrame; index < length; at += frameSize - perFrame)
            {
                for (int end = index + perFrame; index < end;)
                {
                    counts[index++] = counts[at++];
                }
            }
        }

        for (int index = 0; index < length && _format.Code == SampleFormat.Differences; index++)
        {
            counts[index] = _level += counts[index];
        }
    }

    /// <summary>Scales eight counts at a time in doubles, which hold any count exactly. It may write seven past the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert(int length)
    {
        ReadOnlySpan<int> counts = _counts;
        Span<float> microvolts = _ready;
        var missing = Vector256.Create(_format.Code == SampleFormat.Differences ? int.MinValue : _format.Missing);
        var baseline = Vector256.Create((double)_spec.Baseline);
        var scale = Vector256.Create(_microvoltsPerCount);
        Vector256<int> sums = Vector256<int>.Zero;
        _counts.AsSpan(length, 7).Clear();
        for (int index = 0; index < length; index += 8)
        {
            var eight = Vector256.Create(counts.Slice(index, 8));
            (Vector256<long> low, Vector256<long> high) = Vector256.Widen(eight);
            var values = Vector256.Narrow((Vector256.ConvertToDouble(low) - baseline) * scale, (Vector256.ConvertToDouble(high) - baseline) * scale);
            Vector256.ConditionalSelect(Vector256.Equals(eight, missing).AsSingle(), Vector256.Create(float.NaN), values).CopyTo(microvolts.Slice(index, 8));
            sums += eight;
        }

        _sum += Vector256.Sum(sums);
    }
}
