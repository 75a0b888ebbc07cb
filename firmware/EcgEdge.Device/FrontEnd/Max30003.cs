using EcgEdge.Device.Alarms;

namespace EcgEdge.Device.FrontEnd;

/// <summary>The MAX30003 at 250 samples a second (data sheet 19-8558). No call waits.</summary>
internal sealed class Max30003
{
    /// <summary>The time that the PLL is given to lock after <see cref="Configure"/>, before it is first asked.</summary>
    public const int LockMs = 20;

    /// <summary>From the electrodes to the FIFO, with the low-pass on: 115 ms, to the nearest sample.</summary>
    public const int DelayMs = 116;

    /// <summary>Fast recovery starts after 125 ms beyond this: 41 × 2048 codes, just inside the amplifier's ±32.5 mV.</summary>
    public const int SaturationMicrovolts = 32_000;

    // The 32,000 Hz master clock, channel on, DC lead-off at 10 nA, 100 MΩ of bias on both inputs.
    private const int General = (1 << 20) | (1 << 19) | (1 << 12) | (2 << 8) | (1 << 4) | (1 << 2) | 3;

    // 250 samples a second, gain 20, the 100 Hz low-pass. The digital high-pass is off, because it would bend ST.
    private const int Channel = (1 << 22) | (2 << 12);

    // STATUS tells when a frame is ready; bit 2 keeps its value from reset.
    private const int Interrupts = ((Frame.Samples - 1) << 19) | (1 << 2);

    // Automatic fast recovery, and its threshold.
    private const int Recovery = (2 << 22) | (41 << 16);

    private const int AllOnes = 0xFFFFFF;
    private const int IdNibble = 5;

    /// <summary>What the last <see cref="ReadFrame"/> gave.</summary>
    public readonly Frame Frame = new();

    private readonly ISpiBus _bus;
    private readonly byte[] _read = new byte[4];
    private readonly byte[] _status = new byte[4];
    private readonly byte[] _reply = new byte[4];
    private readonly byte[] _burst = new byte[FifoBurst.Bytes];
    private readonly byte[] _words = new byte[FifoBurst.Bytes];

    public Max30003(ISpiBus bus)
    {
        _bus = bus;
        _status[0] = ((int)Register.Status << 1) | 1;
        _burst[0] = ((int)Register.FifoBurst << 1) | 1;
    }

    public bool IsFrameFrozen => FifoBurst.IsFrozen(_words);

    /// <summary>Resets and identifies the chip, sets it, and reads the settings back.</summary>
    public AlarmCause Configure()
    {
        Write(Register.SwRst, 0);

        // INFO is garbage as the first command after a reset.
        Read(Register.Info);
        AlarmCause fault = Identify();
        if (fault != AlarmCause.None)
        {
            return fault;
        }

        Write(Register.CnfgGen, General);
        Write(Register.CnfgCal, 0);
        Write(Register.CnfgEmux, 0);
        Write(Register.CnfgEcg, Channel);
        Write(Register.MngrInt, Interrupts);
        Write(Register.MngrDyn, Recovery);
        return IsConfigured() ? AlarmCause.None : AlarmCause.BadReadback;
    }

    /// <summary>Whether the PLL is locked now. The first read clears the flag that remembers when it was not.</summary>
    public bool IsLocked() => (ReadStatus() & ReadStatus() & ChipStatus.Unlocked) == 0;

    /// <summary>Starts the record at this moment, with empty filters and an empty FIFO.</summary>
    public void Synchronize() => Write(Register.Synch, 0);

    /// <summary>Whether the chip is still there and still set as it was.</summary>
    public AlarmCause Check()
    {
        // The settings go first: after a reset of the chip's own, INFO must not be the first command.
        bool configured = IsConfigured();
        AlarmCause fault = Identify();
        return fault == AlarmCause.None && !configured ? AlarmCause.ChipReset : fault;
    }

    /// <summary>The fault that lies behind a symptom: a chip that is gone or reset, or else the symptom itself.</summary>
    public AlarmCause Explain(AlarmCause symptom)
    {
        AlarmCause fault = Check();
        return fault == AlarmCause.None ? symptom : fault;
    }

    /// <summary>Reads up to a frame of samples. Returns false when the FIFO has overflowed.</summary>
    public bool ReadFrame()
    {
        _bus.Transfer(_burst, _words);
        return FifoBurst.Decode(_words, Frame);
    }

    /// <summary>Empties the FIFO and ends an overflow. Sampling goes on undisturbed.</summary>
    public void ResetFifo() => Write(Register.FifoRst, 0);

    /// <summary>STATUS but for its last byte, which only says which electrode is off.</summary>
    public int ReadStatus()
    {
        byte[] reply = _reply;
        _bus.Transfer(_status, reply);
        return (reply[1] << 16) | (reply[2] << 8);
    }

    private int Read(Register register)
    {
        byte[] reply = _reply;
        _read[0] = (byte)(((int)register << 1) | 1);
        _bus.Transfer(_read, reply);
        return (reply[1] << 16) | (reply[2] << 8) | reply[3];
    }

    private void Write(Register register, int value) =>
        _bus.Transfer(new[] { (byte)((int)register << 1), (byte)(value >> 16), (byte)(value >> 8), (byte)value }, _reply);

    private AlarmCause Identify()
    {
        int info = Read(Register.Info);
        if (info is 0 or AllOnes)
        {
            return AlarmCause.NoChip;
        }

        return info >> 20 == IdNibble ? AlarmCause.None : AlarmCause.WrongId;
    }

    /// <summary>The masks leave out the bits that the data sheet does not define.</summary>
    private bool IsConfigured() =>
        (Read(Register.CnfgGen) & 0xF83FFF) == General
        && (Read(Register.CnfgCal) & 0x707FFF) == 0
        && (Read(Register.CnfgEmux) & 0xBF0000) == 0
        && (Read(Register.CnfgEcg) & 0xC37000) == Channel
        && (Read(Register.MngrInt) & 0xF80077) == Interrupts
        && (Read(Register.MngrDyn) & 0xFF0000) == Recovery;
}
