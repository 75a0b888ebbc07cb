namespace EcgEdge.Device.FrontEnd;

/// <summary>The bits of the STATUS register that the firmware acts on.</summary>
internal static class ChipStatus
{
    /// <summary>The FIFO holds at least a frame.</summary>
    public const int FrameReady = 1 << 23;

    /// <summary>Stays set until the FIFO is reset.</summary>
    public const int Overflow = 1 << 22;

    /// <summary>An electrode has been off for 115 ms, now or since the last read.</summary>
    public const int LeadOff = 1 << 20;

    /// <summary>The PLL is not locked to the 32.768 kHz clock, or was not at some time since the last read.</summary>
    public const int Unlocked = 1 << 8;
}
