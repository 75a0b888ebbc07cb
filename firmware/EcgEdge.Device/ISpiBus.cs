namespace EcgEdge.Device;

/// <summary>The SPI bus to the MAX30003: mode 0, high bit first, at most 12 MHz.</summary>
public interface ISpiBus
{
    /// <summary>Sends one buffer while it fills the other, with chip select held throughout. Both have the same length.</summary>
    void Transfer(byte[] send, byte[] receive);
}
