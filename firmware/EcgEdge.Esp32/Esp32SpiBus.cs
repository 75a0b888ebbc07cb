using System.Device.Spi;
using EcgEdge.Device;
using nanoFramework.Hardware.Esp32;

namespace EcgEdge.Esp32;

internal sealed class Esp32SpiBus : ISpiBus
{
    private const int BusId = 1;

    /// <summary>A frame takes 0.2 ms, and jumper wires carry it.</summary>
    private const int ClockHz = 2_000_000;

    private readonly SpiDevice _device;

    public Esp32SpiBus(BoardSettings settings)
    {
        // Pins can be assigned only before the bus opens.
        Configuration.SetPinFunction(settings.MosiPin, DeviceFunction.SPI1_MOSI);
        Configuration.SetPinFunction(settings.MisoPin, DeviceFunction.SPI1_MISO);
        Configuration.SetPinFunction(settings.ClockPin, DeviceFunction.SPI1_CLOCK);
        _device = SpiDevice.Create(new SpiConnectionSettings(BusId, settings.SelectPin)
        {
            ClockFrequency = ClockHz,
            Mode = SpiMode.Mode0,
            DataFlow = DataFlow.MsbFirst,
            DataBitLength = 8,
            Configuration = SpiBusConfiguration.FullDuplex,
        });
    }

    public void Transfer(byte[] send, byte[] receive) => _device.TransferFullDuplex(send, receive);
}
