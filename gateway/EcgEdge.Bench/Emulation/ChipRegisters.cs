using System.Runtime.CompilerServices;

namespace EcgEdge.Bench.Emulation;

/// <summary>The MAX30003's writable registers and what their fields mean, written from the data sheet and not from the driver.</summary>
internal sealed class ChipRegisters
{
    private const int EnInt = 0x02;
    private const int EnInt2 = 0x03;
    private const int MngrInt = 0x04;
    private const int MngrDyn = 0x05;
    private const int CnfgGen = 0x10;
    private const int CnfgCal = 0x12;
    private const int CnfgEmux = 0x14;
    private const int CnfgEcg = 0x15;

    private readonly int[] _values = new int[0x80];

    public ChipRegisters() => Reset();

    /// <summary>The number of samples at which STATUS reports the FIFO.</summary>
    public int FifoLevel => Field(MngrInt, 19, 5) + 1;

    public bool RecoversFast => Field(MngrDyn, 22, 2) == 2;

    public int RecoveryThresholdCodes => Field(MngrDyn, 16, 6) * 2048;

    public bool ChannelOn => Field(CnfgGen, 19, 1) == 1;

    public bool DetectsLeadOff => Field(CnfgGen, 12, 2) == 1 && Field(CnfgGen, 8, 3) != 0;

    public bool InputsConnected => Field(CnfgEmux, 20, 2) == 0;

    public int Gain => 20 << Field(CnfgEcg, 16, 2);

    public bool DigitalHighPass => Field(CnfgEcg, 14, 1) == 1;

    /// <summary>250 samples a second through the 100 Hz low-pass, which is the one timing that is emulated.</summary>
    public bool HasEmulatedTiming => Field(CnfgGen, 20, 2) == 1 && Field(CnfgEcg, 22, 2) == 1 && Field(CnfgEcg, 12, 2) == 2;

    /// <summary>An address that holds no setting reads as zero and ignores a write.</summary>
    public int this[int address]
    {
        get => _values[address];
        set => _values[address] = address is EnInt or EnInt2 or MngrInt or MngrDyn or CnfgGen or CnfgCal or CnfgEmux or CnfgEcg ? value : 0;
    }

    public void Reset()
    {
        _values[EnInt] = _values[EnInt2] = 0x000003;
        _values[MngrInt] = 0x780004;
        _values[MngrDyn] = 0x3F0000;
        _values[CnfgGen] = 0x000004;
        _values[CnfgCal] = 0x004800;
        _values[CnfgEmux] = 0x300000;
        _values[CnfgEcg] = 0x805000;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Field(int address, int lowestBit, int width) => (_values[address] >> lowestBit) & ((1 << width) - 1);
}
