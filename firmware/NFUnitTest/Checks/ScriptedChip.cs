using EcgEdge.Device;

namespace NFUnitTest.Checks;

/// <summary>Registers that keep what is written to them, and a FIFO whose words a check sets.</summary>
internal sealed class ScriptedChip : ISpiBus
{
    public const int Info = 0x0F;

    private const int Burst = 0x20;

    public readonly int[] Registers = new int[Burst];
    public readonly int[] Words = new int[16];

    /// <summary>The address of a register that ignores writes.</summary>
    public int Deaf = -1;

    public ScriptedChip() => Registers[Info] = 0x513000;

    public static int Word(int code, int tag) => ((code << 6) | (tag << 3)) & 0xFFFFFF;

    public void Transfer(byte[] send, byte[] receive)
    {
        int address = send[0] >> 1;
        if ((send[0] & 1) == 0 && address != Deaf)
        {
            Registers[address] = (send[1] << 16) | (send[2] << 8) | send[3];
        }

        for (int at = 1; at < receive.Length; at++)
        {
            int word = address == Burst ? Words[(at - 1) / 3] : Registers[address];
            receive[at] = (byte)(word >> (16 - (8 * ((at - 1) % 3))));
        }
    }
}
