namespace EcgEdge.Signal.Detection;

/// <summary>The threshold sets of the integrated and the band-passed signal. A peak has to pass both.</summary>
internal sealed class Thresholds
{
    public readonly PeakLevels Integrated = new(ceiling: 4);
    public readonly PeakLevels Band = new(ceiling: 2);

    public bool PassesFirst(Peak peak) => peak.Energy > Integrated.First && peak.Height > Band.First;

    public bool PassesSecond(Peak peak) => peak.Energy > Integrated.First / 2 && peak.Height > Band.First / 2;

    public void AddBeat(Peak peak, int divisor)
    {
        Integrated.AddBeat(peak.Energy, divisor);
        Band.AddBeat(peak.Height, divisor);
    }

    public void AddNoise(Peak peak)
    {
        Integrated.AddNoise(peak.Energy);
        Band.AddNoise(peak.Height);
    }

    public void Reset()
    {
        Integrated.Reset();
        Band.Reset();
    }
}
