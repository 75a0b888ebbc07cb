namespace EcgEdge.Device;

/// <summary>The clocks and the memory of the computer that the firmware runs on.</summary>
public interface IBoard
{
    /// <summary>Milliseconds from any fixed moment. It never steps and never wraps. Read from two threads.</summary>
    long UptimeMs { get; }

    /// <summary>Milliseconds since 1970 in UTC, or 0 while that is unknown. It may step.</summary>
    long UtcMs { get; }

    /// <summary>The free managed heap, or -1 where that has no meaning.</summary>
    int FreeHeapBytes { get; }
}
