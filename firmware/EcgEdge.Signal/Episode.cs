namespace EcgEdge.Signal;

/// <summary>A condition that lasts. It is reported once when it is raised and once when it ends.</summary>
/// <remarks>
/// Times are milliseconds from the first sample. A value that does not apply is <see cref="Measurement.None"/>.
/// At most one episode of each kind lasts at a time in each lead.
/// </remarks>
public sealed class Episode
{
    /// <summary>The <see cref="EndMs"/> of an episode that still lasts.</summary>
    public const long Lasting = -1;

    public EpisodeKind Kind;

    /// <summary>The lead, from 0.</summary>
    public int Lead;

    /// <summary>Counts the episodes of this kind in this lead, from 1.</summary>
    public int Number;

    /// <summary>When the condition began, which is before it could be known.</summary>
    public long StartMs;
    public long RaisedMs;
    public long EndMs;
    public UnreadableCause Cause;

    /// <summary>The most extreme rate of a rhythm episode so far; for ST, the rate at the extreme deviation.</summary>
    public int HeartRateBpm;

    /// <summary>Long QT: the longest smoothed QTc so far.</summary>
    public int QtcMs;

    /// <summary>ST: the extreme deviation from the reference level so far.</summary>
    public int StMicrovolts;

    /// <summary>ST: the slope at the extreme deviation.</summary>
    public int StSlopeMicrovoltsPerSecond;

    /// <summary>ST: the rate as the episode began.</summary>
    public int HeartRateBeforeBpm;

    /// <summary>ST: the rate as the episode ended.</summary>
    public int HeartRateAfterBpm;

    /// <summary>ST: the episode's first beat, counting all beats from 1.</summary>
    public int FirstBeat;

    /// <summary>ST: the time from the end of the lead's last ST episode to the start of this one.</summary>
    public long SinceLastMs;

    /// <summary>A copy that stays as it is when the analyser reuses this object.</summary>
    public Episode Copy() => (Episode)MemberwiseClone();
}
