using System.Diagnostics;
using EcgEdge.Bench.Emulation;
using EcgEdge.Bench.Simulation;

namespace EcgEdge.Device.Tests.Network;

/// <summary>An emulated chip that keeps to the wall clock, as one on a Linux board's bus would.</summary>
internal sealed class RealTimeChip(Recording recording) : ISpiBus
{
    private readonly EmulatedMax30003 _chip = OfflineRun.ChipFor(recording);
    private readonly Stopwatch _powered = new();

    public void Transfer(byte[] send, byte[] receive)
    {
        _powered.Start();
        _chip.RunTo(_powered.ElapsedMilliseconds);
        _chip.Transfer(send, receive);
    }
}
