namespace EcgEdge.Signal.Detection;

/// <summary>One of Pan and Tompkins's two threshold sets: the running heights of beats and of noise.</summary>
internal sealed class PeakLevels
{
    public int Signal;
    public int Noise;

    /// <summary>The first threshold. The second is half of it.</summary>
    public int First;

    /// <summary>The most that one peak can count for, in signal levels, so that a spike does not deafen the detector.</summary>
    private readonly int _ceiling;

    public PeakLevels(int ceiling) => _ceiling = ceiling;

    public void Reset() => Signal = Noise = First = 0;

    /// <summary>Moves the signal level a part of the way to a beat's peak: an eighth, or more to catch up.</summary>
    public void AddBeat(int peak, int divisor)
    {
        Signal += Signal == 0 ? peak : ((peak / _ceiling > Signal ? Signal * _ceiling : peak) - Signal) / divisor;
        First = Noise + (Signal - Noise) / 4;
    }

    public void AddNoise(int peak)
    {
        Noise += ((peak > Signal ? Signal : peak) - Noise) / 8;
        First = Noise + (Signal - Noise) / 4;
    }
}
