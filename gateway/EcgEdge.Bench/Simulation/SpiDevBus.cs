using System.Device.Spi;
using System.Globalization;
using System.Text.RegularExpressions;
using EcgEdge.Device;
using EcgEdge.Records;

namespace EcgEdge.Bench.Simulation;

/// <summary>A MAX30003 on a Linux board's SPI bus.</summary>
internal sealed partial class SpiDevBus(SpiDevice device) : ISpiBus, IDisposable
{
    /// <summary>A frame takes 0.2 ms, and jumper wires carry it.</summary>
    private const int ClockHz = 2_000_000;

    /// <summary>Opens a bus and chip select given as <c>0.0</c>.</summary>
    /// <exception cref="InputException">There is no such device.</exception>
    public static SpiDevBus Open(string busAndSelect)
    {
        Match match = BusAndSelect().Match(busAndSelect);
        if (!match.Success)
        {
            throw new InputException($"--spi takes BUS.CS, such as 0.0 for /dev/spidev0.0, not '{busAndSelect}'.");
        }

        int bus = int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        int select = int.Parse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture);
        string path = $"/dev/spidev{bus}.{select}";
        if (!File.Exists(path))
        {
            throw new InputException($"{path} does not exist. On a Raspberry Pi, turn SPI on with 'sudo raspi-config nonint do_spi 0'.");
        }

        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new InputException($"{path} may not be opened by this user. Add the user to the group 'spi'.", denied);
        }

        return new SpiDevBus(SpiDevice.Create(new SpiConnectionSettings(bus, select) { ClockFrequency = ClockHz, Mode = SpiMode.Mode0 }));
    }

    public void Transfer(byte[] send, byte[] receive) => device.TransferFullDuplex(send, receive);

    public void Dispose() => device.Dispose();

    [GeneratedRegex(@"^([0-9]{1,3})\.([0-9]{1,3})\z")]
    private static partial Regex BusAndSelect();
}
