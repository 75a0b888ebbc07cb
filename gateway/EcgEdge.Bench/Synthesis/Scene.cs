namespace EcgEdge.Bench.Synthesis;

/// <summary>A stretch of synthetic ECG in which nothing changes. <see cref="SceneSetting"/> describes each value.</summary>
internal sealed record Scene(double Seconds = 60)
{
    public Rhythm Rhythm { get; init; }

    public Template Template { get; init; }

    public Electrodes Electrodes { get; init; }

    /// <summary>Null for a rate that is usual in the rhythm.</summary>
    public double? HeartRateBpm { get; init; }

    public double QtcMs { get; init; } = 410;

    public double StMicrovolts { get; init; }

    public double PvcPercent { get; init; }

    public double PacPercent { get; init; }

    public double PausePercent { get; init; }

    public double VariationPercent { get; init; } = 3;

    public double MainsMicrovolts { get; init; }

    public double MainsHz { get; init; } = 50;

    public double TremorMicrovolts { get; init; }

    public double DriftMicrovolts { get; init; }

    /// <summary>Any real amplifier has a little, and the analysis tells a pause from a dead input by it.</summary>
    public double NoiseMicrovolts { get; init; } = 5;

    public double MeanRrMs => 60_000 / (HeartRateBpm ?? Rhythm switch { Rhythm.Vt => 180, Rhythm.Af => 95, _ => 72 });
}
