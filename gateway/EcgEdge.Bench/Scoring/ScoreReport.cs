namespace EcgEdge.Bench.Scoring;

/// <summary>The measures of many records, and their totals.</summary>
internal sealed record ScoreReport(IReadOnlyList<RecordScore> Records)
{
    /// <summary>All records pooled, but for the beats of the paced ones.</summary>
    public Scores Total { get; } = Scores.Pool([.. Records.Select(record => record.Paced ? record with { Beats = null } : record)]);

    /// <summary>The beats of all records, where some are paced.</summary>
    public BeatScore? BeatsWithPaced { get; } = Records.Any(record => record.Paced) ? Scores.Pool(Records).Beats : null;
}
