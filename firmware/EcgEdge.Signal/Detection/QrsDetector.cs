using EcgEdge.Signal.Filtering;
using EcgEdge.Signal.Networks;

namespace EcgEdge.Signal.Detection;

/// <summary>Decides which peaks are beats, a slice of work at a time, and queues them to be measured.</summary>
internal sealed class QrsDetector
{
    /// <summary>A peak is judged 448 ms on, when the peaks that could be taken for the same beat are known.</summary>
    public const int LookAheadSamples = 112;

    /// <summary>How long a doubtful first beat waits: 1.3 s.</summary>
    private const int LearningSamples = 325;

    /// <summary>Older peaks are leaving the history.</summary>
    private const int OldestSamples = 500;

    /// <summary>Search-back takes a peak that was rejected with odds no worse than these.</summary>
    private const int SearchBackOdds = -Evidence.Unit;

    private const int QueueCapacity = 3;

    /// <summary>What each slice can cost, in IL instructions.</summary>
    private const int DropCost = 400;
    private const int PlainMatchCost = 1400;
    private const int MatchCost = 4200;
    private const int PlainVerdictCost = 3000;
    private const int VerdictCost = 8600;

    public readonly Thresholds Thresholds = new();
    public readonly BeatTrail Trail = new();
    public readonly PeakQueue Peaks;
    public readonly ShapeBank Shapes;

    /// <summary>The beats that wait to be measured, oldest first.</summary>
    public readonly Qrs[] Found = new Qrs[QueueCapacity];
    public int FoundCount;

    /// <summary>Whether search-back has a peak to fall back on.</summary>
    public bool HasRunnerUp;

    private readonly SignalHistory _history;
    private readonly PeakJudge _judge;
    private bool _matched;
    private bool _learning;

    /// <summary>The best peak rejected since the last beat, if <see cref="HasRunnerUp"/>.</summary>
    private Peak _runnerUp = new();
    private int _faintBeats;
    private Shape? _lastShape;
    private int _repeats;

    public QrsDetector(SignalHistory history, Evidence evidence)
    {
        _history = history;
        Peaks = new PeakQueue(history, Thresholds);
        Shapes = new ShapeBank(history);
        _judge = new PeakJudge(history, Thresholds, Shapes, Trail, evidence);
        for (int i = 0; i < QueueCapacity; i++)
        {
            Found[i] = new Qrs();
        }
    }

    /// <summary>The sample up to which every peak has been judged.</summary>
    public long JudgedUpTo()
    {
        long horizon = _history.End - LookAheadSamples;
        return Peaks.Count > 0 && Peaks.Items[0].At < horizon ? Peaks.Items[0].At : horizon;
    }

    /// <summary>Starts after a gap. After a long one the electrodes may sit elsewhere, and all is learned anew.</summary>
    public void Restart(bool forget)
    {
        Peaks.Count = Peaks.LeastSize = 0;
        Peaks.Overdue = _history.End;
        _matched = _learning = HasRunnerUp = false;
        Trail.Restart(_history.End);
        if (forget)
        {
            Thresholds.Reset();
            Shapes.Reset();
        }
    }

    /// <summary>The samples from a beat to the next, or to the first waiting peak that is as large and sharp as beats are.</summary>
    public int SamplesToNext(Qrs qrs)
    {
        if (FoundCount > 1)
        {
            return Found[1].At - qrs.At > SignalHistory.Length ? SignalHistory.Length : (int)(Found[1].At - qrs.At);
        }

        for (int i = 0; i < Peaks.Count; i++)
        {
            Peak peak = Peaks.Items[i];
            if (peak.At - qrs.At >= PeakJudge.RefractorySamples && Thresholds.PassesFirst(peak)
                && (peak.Size > qrs.Size || peak.Sharpness > qrs.Sharpness - Fixed.Octave / 8))
            {
                return (int)(peak.At - qrs.At);
            }
        }

        return SignalHistory.Length;
    }

    public void DropOldestFound()
    {
        Qrs done = Found[0];
        FoundCount--;
        for (int i = 0; i < FoundCount; i++)
        {
            Found[i] = Found[i + 1];
        }

        Found[FoundCount] = done;
    }

    /// <summary>Does the next slice that is due, if it fits.</summary>
    /// <returns>Its cost, or 0 for none.</returns>
    public int Work(int allowance)
    {
        if (FoundCount == QueueCapacity)
        {
            return 0;
        }

        if (HasRunnerUp && !_matched && 100L * (JudgedUpTo() - Trail.LastAt) > 166L * Trail.MeanInterval)
        {
            return allowance < VerdictCost ? 0 : SearchBack();
        }

        if (Peaks.Count == 0)
        {
            return 0;
        }

        // A likely beat is matched while it waits, which leaves less to do once it can be judged.
        Peak peak = Peaks.Items[0];
        long age = _history.End - peak.At;
        if (!_matched)
        {
            return age >= LookAheadSamples || (age >= LookAheadSamples - SignalHistory.FrameSamples && !HasRunnerUp && Thresholds.PassesFirst(peak)) ? Match(peak, allowance) : 0;
        }

        if (age < LookAheadSamples || allowance < PlainVerdictCost)
        {
            return 0;
        }

        if (_learning)
        {
            return age < LearningSamples ? 0 : Decide(peak, Peaks.OldestIsOutdone() ? -peak.Odds : peak.Odds, PlainVerdictCost);
        }

        return _judge.IsPlainBeat(Peaks) ? Decide(peak, PeakJudge.Certain, PlainVerdictCost) : allowance < VerdictCost ? 0 : Weigh(peak);
    }

    private int Weigh(Peak peak)
    {
        // With no beat yet to compare it with, a peak that is not sure waits to see what follows.
        peak.Odds = _judge.Odds(Peaks);
        _learning = Shapes.Normal == null && peak.Odds is > 0 and < PeakJudge.Sure;
        return _learning ? VerdictCost : Decide(peak, peak.Odds, VerdictCost);
    }

    private int Match(Peak peak, int allowance)
    {
        if ((Trail.Count > 0 && peak.At - Trail.LastAt < PeakJudge.RefractorySamples)
            || _history.End - peak.At > OldestSamples || peak.At < _history.Start || peak.At >= _history.Stop || _history.IsBesideBlackout(peak.At))
        {
            Peaks.Drop(peak);
            return DropCost;
        }

        if (Peaks.OldestIsInShadow())
        {
            Thresholds.AddNoise(peak);
            Peaks.Drop(peak);
            return DropCost;
        }

        if (allowance < MatchCost)
        {
            return 0;
        }

        _matched = true;
        return Shapes.Match(peak) ? PlainMatchCost : MatchCost;
    }

    private int Decide(Peak peak, int odds, int cost)
    {
        _matched = _learning = false;
        peak.Odds = odds;
        peak.IsSure = (odds > 0 && Repeats(peak)) || odds >= PeakJudge.Sure || odds <= -PeakJudge.Sure;
        Trail.Sure.AddVerdict(peak.IsSure);
        Peak spare = peak;
        if (peak.Odds > 0)
        {
            Accept(peak, bySearchBack: false);
        }
        else
        {
            if (Trail.Count > 1 && peak.Odds >= SearchBackOdds && Thresholds.PassesSecond(peak) && !_judge.LooksLikeTWave(peak)
                && (!HasRunnerUp || peak.Odds > _runnerUp.Odds))
            {
                spare = _runnerUp;
                _runnerUp = peak;
                HasRunnerUp = true;
            }

            Trail.AddRejected(peak, Thresholds.PassesFirst(peak));
            Thresholds.AddNoise(peak);
        }

        Peaks.Drop(spare);
        return cost;
    }

    /// <summary>Whether a beat is the fourth in a row of one shape and size.</summary>
    /// <remarks>
    /// The network leans on what sure beats have taught the detector. After a bad start it may never be sure of the true
    /// beats, and only their sameness can break that circle.
    /// </remarks>
    private bool Repeats(Peak peak)
    {
        const int Enough = 3;
        bool same = Shapes.Best == _lastShape && Shapes.BestFit >= Shape.Same && Fixed.Abs(peak.Size - Trail.LastSize) < Fixed.Octave / 4;
        _repeats = same ? Fixed.Min(_repeats + 1, Enough) : 0;
        return _repeats == Enough;
    }

    private int SearchBack()
    {
        HasRunnerUp = false;
        if (_history.End - _runnerUp.At > OldestSamples)
        {
            return DropCost;
        }

        Shapes.Match(_runnerUp);
        Accept(_runnerUp, bySearchBack: true);
        return VerdictCost;
    }

    private void Accept(Peak peak, bool bySearchBack)
    {
        // Two faint beats in a row mean that the amplitude has changed, and the levels follow at once.
        _faintBeats = Thresholds.PassesSecond(peak) ? 0 : Fixed.Min(_faintBeats + 1, 2);
        Thresholds.AddBeat(peak, _faintBeats == 2 ? 1 : bySearchBack || Trail.Count < 4 ? 4 : 8);
        Trail.AddBeat(peak, Shapes.EstablishedFit);
        Peaks.Overdue = peak.At + Trail.MeanInterval * 5 / 2;
        HasRunnerUp = false;

        Qrs qrs = Found[FoundCount++];
        qrs.NormalFit = Shapes.Normal == null ? Shape.Alike : Shapes.NormalFit;
        qrs.BestFit = Shapes.BestFit;
        qrs.SizeChange = Shapes.EstablishedSize;
        qrs.Shape = _lastShape = Shapes.Learn(peak);
        qrs.At = peak.At + 2 * (qrs.Shape.Upward ? peak.Top : peak.Bottom);
        qrs.Energy = peak.Energy;
        qrs.Size = peak.Size;
        qrs.Sharpness = peak.Sharpness;
        qrs.Odds = peak.Odds;
        qrs.FoundBySearchBack = bySearchBack;
    }
}
