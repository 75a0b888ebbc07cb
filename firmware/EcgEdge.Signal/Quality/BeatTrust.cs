using EcgEdge.Signal.Detection;
using EcgEdge.Signal.Networks;

namespace EcgEdge.Signal.Quality;

/// <summary>Whether the beats look enough like a heart's to raise an alarm on. Rhythmic movement can pass for a readable signal.</summary>
internal sealed class BeatTrust
{
    /// <summary>Beats are not trusted while more than two in five of the detector's verdicts are unsure.</summary>
    private const int MostDoubt = 400;

    /// <summary>Nor while they fit the known shapes with a mean correlation under 0.93.</summary>
    private const int MostMisfit = 157;

    /// <summary>Odds of noise as low as these, 400 to 1 against, outweigh both.</summary>
    private const int ClearOdds = -6 * Evidence.Unit;

    /// <summary>The seconds of distrust after which the signal is called unreadable.</summary>
    private const int Patience = 15;

    /// <summary>The latest stretch's log odds of noise.</summary>
    public int NoiseOdds;

    private readonly BeatTrail _trail;
    private readonly StretchJudge _judge;
    private int _distrusted;

    public BeatTrust(BeatTrail trail, StretchJudge judge)
    {
        _trail = trail;
        _judge = judge;
    }

    public bool Holds => NoiseOdds < ClearOdds
        || (_judge.BeatsAreSolid && (_trail.SteadyAt == _trail.LastAt || (_trail.Sure.Doubt < MostDoubt && _trail.MeanMisfit < MostMisfit)));

    /// <summary>Counts a second. Without trust the rate alarms are off, and the user must not be left unaware of that for long.</summary>
    /// <param name="excused">Whether an alarm already accounts for the odd beats.</param>
    /// <returns>Whether trust has been gone too long.</returns>
    public bool HasRunOut(bool excused)
    {
        _distrusted = Fixed.Clamp(_distrusted + (excused || Holds ? -2 : 1), 0, Patience + 4);
        return _distrusted > Patience;
    }

    /// <summary>What a run of sure, solid beats up to now takes off the odds of noise. The judge's running means are slow to forget.</summary>
    public int Credit() => _trail.RhythmRuns && _judge.BeatsAreSolid ? 2 * Evidence.Unit : 0;

    public void Forgive() => _distrusted = 0;
}
