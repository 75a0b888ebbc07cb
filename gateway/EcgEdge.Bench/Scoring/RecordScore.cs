using System.Text.Json.Serialization;
using EcgEdge.Bench.Results;

namespace EcgEdge.Bench.Scoring;

/// <summary>The measures of one record.</summary>
/// <param name="Name">The record's name.</param>
/// <param name="Read">How it was read.</param>
/// <param name="Paced">True for one of the four paced MIT-BIH records, whose beats EC57 leaves out of the totals.</param>
internal sealed record RecordScore(
    [property: JsonPropertyOrder(-1)] string Name, [property: JsonPropertyOrder(-1)] Reading Read, [property: JsonPropertyOrder(-1)] bool Paced) : Scores
{
    public RateScore? HeartRate { get; init; }
}
