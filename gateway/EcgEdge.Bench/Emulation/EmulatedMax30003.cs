using System.Runtime.CompilerServices;
using EcgEdge.Device;
using EcgEdge.Records;
using EcgEdge.Signal;

namespace EcgEdge.Bench.Emulation;

/// <summary>A MAX30003 as its SPI pins show it, with a recording on its electrodes. Its time passes only when it is told to.</summary>
internal sealed class EmulatedMax30003 : ISpiBus
{
    /// <summary>The corner with 10 µF across CAPP and CAPN.</summary>
    public const double DiagnosticHighPassHz = 0.04;

    /// <summary>The filters' 115 ms, which is also how long a lead must be off before it is flagged.</summary>
    private const int DelaySamples = 29;

    /// <summary>The data sheet gives no figure. Any will do that makes a driver wait.</summary>
    private const int LockSamples = 3;

    private const int Status = 0x01;
    private const int SwRst = 0x08;
    private const int Synch = 0x09;
    private const int FifoRst = 0x0A;
    private const int Info = 0x0F;
    private const int FifoBurst = 0x20;
    private const int Fifo = 0x21;

    /// <summary>Where the lead-off current pulls an open input.</summary>
    private const float OpenInputMicrovolts = 900_000;

    private readonly ChipRegisters _registers = new();
    private readonly ChipFifo _fifo = new();
    private readonly ElectrodeSignal _signal;
    private readonly ChipChannel _channel;
    private readonly int[] _words = new int[64];
    private readonly long _firstSampleTick;
    private long _ticks;
    private long _leadOffTick = long.MaxValue;
    private long _leadOnTick = long.MaxValue;
    private long _lockTick;
    private bool _leadOffFlag;
    private bool _unlockedFlag;
    private bool _justReset = true;

    /// <param name="recording">At 250 samples a second. It stays the caller's.</param>
    /// <param name="startMs">When, after power-on, the recording's first sample is at the electrodes.</param>
    /// <param name="highPassHz">The analog corner.</param>
    public EmulatedMax30003(Recording recording, int startMs, double highPassHz = DiagnosticHighPassHz)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(recording.RateHz, EcgAnalyzer.SampleRateHz, nameof(recording));
        _signal = new ElectrodeSignal(recording);
        _channel = new ChipChannel(_registers, highPassHz, _signal.OffsetMicrovolts);
        _channel.Configure();
        _firstSampleTick = (startMs / EcgAnalyzer.SampleMs) + DelaySamples;
    }

    /// <summary>The recording's last sample has reached the FIFO, and no more will come.</summary>
    public bool Exhausted { get; private set; }

    /// <summary>What INFO reads.</summary>
    public int Identity { get; set; } = 0x513000;

    /// <summary>The 32.768 kHz clock is absent, so nothing is sampled.</summary>
    public bool ClockStopped { get; set; }

    /// <summary>When set, every sample has this 18-bit code.</summary>
    public int? StuckCode { get; set; }

    private bool IsUnlocked => _registers.ChannelOn && (ClockStopped || _ticks < _lockTick);

    private bool InputIsOpen => _ticks >= _leadOffTick && _ticks < _leadOnTick;

    public void PullLeadOff() => (_leadOffTick, _leadOnTick) = (InputIsOpen ? _ticks : _ticks + DelaySamples, long.MaxValue);

    public void PutLeadBack() => _leadOnTick = _ticks + DelaySamples;

    /// <summary>What a brown-out or SW_RST does.</summary>
    public void Reset()
    {
        _registers.Reset();
        _channel.Configure();
        _fifo.Reset();
        _leadOffFlag = _unlockedFlag = false;
        _justReset = true;
    }

    /// <summary>Samples until the chip's own clock shows so many milliseconds since power-on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RunTo(long timeMs)
    {
        for (long last = timeMs / EcgAnalyzer.SampleMs; _ticks < last && !Exhausted;)
        {
            long change = _ticks < _firstSampleTick ? _firstSampleTick : _ticks < _leadOffTick ? _leadOffTick : _ticks < _leadOnTick ? _leadOnTick : last;
            Span<int> words = Sample((int)Math.Min(Math.Min(last, change) - _ticks, _words.Length));
            _leadOffFlag |= InputIsOpen && _registers.DetectsLeadOff;
            _ticks += words.Length;
            if (_registers.ChannelOn && !ClockStopped)
            {
                _fifo.Add(words);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transfer(byte[] send, byte[] receive)
    {
        if (send.Length != receive.Length || send.Length < 4)
        {
            throw new ArgumentException("An SPI frame is two equal buffers of four bytes or more.");
        }

        int address = send[0] >> 1;
        bool first = _justReset;
        _justReset = false;
        if (address == FifoBurst && (send[0] & 1) == 1)
        {
            _fifo.Read(receive);
            return;
        }

        receive.AsSpan().Clear();
        if ((send[0] & 1) == 0)
        {
            Write(address, (send[1] << 16) | (send[2] << 8) | send[3]);
        }
        else if (address == Fifo)
        {
            _fifo.Read(receive.AsSpan(0, 4));
        }
        else
        {
            int value = address switch
            {
                Status => ReadStatus(),
                Info => first ? 0xA5A5A5 : Identity,
                _ => _registers[address],
            };
            (receive[1], receive[2], receive[3]) = ((byte)(value >> 16), (byte)(value >> 8), (byte)value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> Sample(int most)
    {
        if (_ticks < _firstSampleTick)
        {
            // Before the recording the input rests at its offset.
            Array.Clear(_words);
            return _words.AsSpan(0, most);
        }

        ReadOnlySpan<float> microvolts = _signal.Take(most);
        Exhausted = microvolts.IsEmpty;
        Span<int> words = _words.AsSpan(0, microvolts.Length);
        _channel.Convert(InputIsOpen ? Enumerable.Repeat(OpenInputMicrovolts, words.Length).ToArray() : microvolts, words);
        if (StuckCode is int code)
        {
            words.Fill(code << 6);
        }

        return words;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadStatus()
    {
        int status = (_fifo.Count >= _registers.FifoLevel ? 1 << 23 : 0)
            | (_fifo.Overflowed ? 1 << 22 : 0)
            | (_channel.IsRecovering ? 1 << 21 : 0)
            | (_leadOffFlag ? (1 << 20) | (1 << 3) : 0)
            | (_unlockedFlag || IsUnlocked ? 1 << 8 : 0);
        _unlockedFlag = IsUnlocked;
        _leadOffFlag &= InputIsOpen;
        return status;
    }

    private void Write(int address, int value)
    {
        if (value == 0 && address == SwRst)
        {
            Reset();
        }
        else if (value == 0 && address is Synch or FifoRst)
        {
            if (_registers.ChannelOn && !_registers.HasEmulatedTiming)
            {
                throw new NotSupportedException("The emulated chip samples only at 250 a second, with the 100 Hz low-pass.");
            }

            _fifo.Reset();
        }
        else
        {
            _lockTick = _registers.ChannelOn ? _lockTick : _ticks + LockSamples;
            _registers[address] = value;
            _channel.Configure();
            _unlockedFlag |= IsUnlocked;
        }
    }
}
