namespace EcgEdge.Bench.Scoring;

/// <summary>The alarms of one kind: all of them, those that the reference contradicts, and those on which it is silent.</summary>
internal readonly record struct AlarmTally(int Raised, int False, int Unjudged)
{
    public static AlarmTally operator +(AlarmTally a, AlarmTally b) => new(a.Raised + b.Raised, a.False + b.False, a.Unjudged + b.Unjudged);
}
