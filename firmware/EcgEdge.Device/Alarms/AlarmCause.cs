using EcgEdge.Signal;

namespace EcgEdge.Device.Alarms;

/// <summary>Why the signal is unreadable, why the sensor is at fault, or what was lost.</summary>
internal enum AlarmCause
{
    None = UnreadableCause.None,
    Movement = UnreadableCause.Movement,
    Muscle = UnreadableCause.Muscle,
    Mains = UnreadableCause.Mains,
    Saturation = UnreadableCause.Saturation,
    Flat = UnreadableCause.Flat,
    Missing = UnreadableCause.Missing,

    /// <summary>The bus reads all zeros or all ones.</summary>
    NoChip,
    WrongId,

    /// <summary>The chip did not take its settings.</summary>
    BadReadback,

    /// <summary>The chip lost its settings while it ran.</summary>
    ChipReset,
    NoClock,

    /// <summary>The chip answers and is set, and its FIFO does not fill.</summary>
    NoSamples,
    Stuck,

    LostBeats,
    LostAlarms,
    LostSamples,
}
