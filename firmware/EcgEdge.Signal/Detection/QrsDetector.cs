using System.Runtime.CompilerServices;
using EcgEdge.Signal.Filtering;
using EcgEdge.Signal.Networks;

namespace EcgEdge.Signal.Detection;

/// <summary>Decides which peaks are beats, a job at a time, and queues them to be measured.</summary>
internal sealed class QrsDetector
{
    /// <summary>A peak is judged 448 ms on, when the peaks that could be taken for the same beat are known.</summary>
    public const int LookAheadSamples = 112;

    /// <summary>How long a doubtful first beat waits: 1.3 s.</summary>
    private const int LearningSamples = 325;

    /// <summary>Older peaks are leaving the history.</summary>
    private const int OldestSamples = 500;

    /// <summary>Search-back takes a peak that was rejected with odds no worse than these.</summary>
    private const int SearchBackOdds = -Inference.Unit;

    /// <summary>A beat waits only for its T wave, and not once the next has been found.</summary>
    private const int QueueCapacity = 2;

    /// <summary>Search-back begins after this share of the mean interval with no beat, in percent.</summary>
    private const int OverduePercent = 166;

    public readonly Thresholds Thresholds = new();
    public readonly BeatHistory Beats = new();
    public readonly PeakQueue Peaks;
    public readonly TemplateBank Templates;

    /// <summary>The beats that wait to be measured, oldest first.</summary>
    public readonly Qrs[] Found = new Qrs[QueueCapacity];
    public int FoundCount;

    /// <summary>Whether search-back has a peak to fall back on.</summary>
    public bool HasRunnerUp;

    private readonly SignalHistory _history;
    private readonly PeakClassifier _classifier;

    /// <summary>What the oldest peak needs next.</summary>
    private Job _step;

    /// <summary>Whether that peak is a doubtful first beat, which is weighed again against the peaks that follow.</summary>
    private bool _learning;

    /// <summary>The best peak rejected since the last beat, if <see cref="HasRunnerUp"/>.</summary>
    private Peak _runnerUp = new();
    private int _faintBeats;
    private QrsTemplate? _lastTemplate;
    private int _repeats;

    public QrsDetector(SignalHistory history, PacingSpikes spikes, Inference inference)
    {
        _history = history;
        Peaks = new PeakQueue(history, Thresholds);
        Templates = new TemplateBank(history);
        _classifier = new PeakClassifier(history, spikes, Thresholds, Templates, Beats, inference);
        for (int i = 0; i < QueueCapacity; i++)
        {
            Found[i] = new Qrs();
        }
    }

    /// <summary>The sample up to which every peak has been judged.</summary>
    public long JudgedUpTo()
    {
        long horizon = _history.End - LookAheadSamples;
        horizon = horizon < _history.Stop ? horizon : _history.Stop;
        return Peaks.Count > 0 && Peaks.Items[0].At < horizon ? Peaks.Items[0].At : horizon;
    }

    /// <summary>Starts after a gap. After a long one the electrodes may sit elsewhere, and all is learned anew.</summary>
    public void Restart(bool forget)
    {
        Peaks.Count = Peaks.LeastSize = 0;
        Peaks.Overdue = _history.End;
        _step = Job.MatchPeak;
        _learning = HasRunnerUp = false;
        Beats.Restart(_history.Start);
        if (forget)
        {
            Thresholds.Reset();
            Templates.Reset();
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
            bool likeABeat = peak.Size > qrs.Size || peak.Sharpness > qrs.Sharpness - Fixed.Octave / 8;
            if (likeABeat && peak.At - qrs.At >= PeakClassifier.RefractorySamples && Thresholds.PassesFirst(peak))
            {
                return (int)(peak.At - qrs.At);
            }
        }

        return SignalHistory.Length;
    }

    public void DropOldestFound()
    {
        Qrs done = Found[0];
        Found[0] = Found[1];
        Found[1] = done;
        FoundCount--;
    }

    [MethodImpl(Compile.Inline)]
    public Job Due()
    {
        Job step = _step;
        if (HasRunnerUp && step == Job.MatchPeak && 100 * (JudgedUpTo() - Beats.LastAt) > OverduePercent * Beats.MeanInterval)
        {
            return Job.SearchBack;
        }

        if (Peaks.Count == 0)
        {
            return Job.None;
        }

        long age = _history.End - Peaks.Items[0].At;
        if (age >= LookAheadSamples)
        {
            return _learning && age < LearningSamples ? Job.None : step;
        }

        // A likely beat is matched while it waits, which leaves less to do once it can be judged.
        bool nearlyDue = age >= LookAheadSamples - SignalHistory.FrameSamples && step == Job.MatchPeak;
        return nearlyDue && !HasRunnerUp && Thresholds.PassesFirst(Peaks.Items[0]) ? step : Job.None;
    }

    /// <summary>Drops the oldest peak if it cannot be a beat, and otherwise compares it with the templates.</summary>
    /// <returns>Whether it was compared with more than the normal one.</returns>
    public bool Match()
    {
        Peak peak = Peaks.Items[0];
        bool refractory = Beats.Count > 0 && peak.At - Beats.LastAt < PeakClassifier.RefractorySamples;
        bool outOfReach = _history.End - peak.At > OldestSamples || peak.At < _history.Start || peak.At >= _history.Stop;
        if (refractory || outOfReach || _history.IsBesideBlackout(peak.At))
        {
            Peaks.Drop(peak);
            return false;
        }

        if (Peaks.OldestIsInShadow())
        {
            Thresholds.AddNoise(peak);
            Peaks.Drop(peak);
            return false;
        }

        _step = Job.ScreenPeak;
        return !Templates.Match(peak);
    }

    /// <summary>Lets the rules settle the oldest peak, if they can.</summary>
    public void Screen()
    {
        Peaks.Items[0].Odds = PeakClassifier.Certain;
        _step = _classifier.IsPlainBeat(Peaks) ? Job.DecidePeak : Job.ClassifyPeak;
    }

    public void Classify()
    {
        int odds = Peaks.Items[0].Odds = _classifier.Odds(Peaks, _learning ? LearningSamples : PeakClassifier.TWaveSamples);
        _learning = !_learning && Templates.Normal == null && Fixed.Abs(odds) < PeakClassifier.Confident;
        _step = _learning ? Job.ClassifyPeak : Job.DecidePeak;
    }

    /// <returns>Whether the oldest peak was a beat.</returns>
    public bool Decide()
    {
        Peak peak = Peaks.Items[0], spare = peak;
        int odds = peak.Odds;
        _step = Job.MatchPeak;
        peak.IsConfident = (odds > 0 && Repeats(peak)) || odds >= PeakClassifier.Confident || odds <= -PeakClassifier.Confident;
        Beats.Confident.AddVerdict(peak.IsConfident);
        if (odds > 0)
        {
            Accept(peak, bySearchBack: false);
        }
        else
        {
            bool bestSoFar = odds >= SearchBackOdds && (!HasRunnerUp || odds > _runnerUp.Odds);
            if (bestSoFar && Beats.Count > 1 && Thresholds.PassesSecond(peak) && !_classifier.LooksLikeTWave(peak))
            {
                spare = _runnerUp;
                _runnerUp = peak;
                HasRunnerUp = true;
            }

            Beats.AddRejected(peak, Thresholds.PassesFirst(peak));
            Thresholds.AddNoise(peak);
        }

        Peaks.Drop(spare);
        return odds > 0;
    }

    public void SearchBack()
    {
        HasRunnerUp = false;
        if (_history.End - _runnerUp.At <= OldestSamples)
        {
            Templates.Match(_runnerUp);
            Accept(_runnerUp, bySearchBack: true);
        }
    }

    /// <summary>Whether a beat is the fourth in a row of one shape and size.</summary>
    /// <remarks>
    /// The network leans on what confident beats have taught the detector. After a bad start it may never be sure of the true
    /// beats, and only their sameness can break that circle.
    /// </remarks>
    private bool Repeats(Peak peak)
    {
        const int Enough = 3;
        bool sameShape = Templates.Best == _lastTemplate && Templates.BestFit >= QrsTemplate.Same;
        _repeats = sameShape && Fixed.Abs(peak.Size - Beats.LastSize) < Fixed.Octave / 4 ? Fixed.Min(_repeats + 1, Enough) : 0;
        return _repeats == Enough;
    }

    private void Accept(Peak peak, bool bySearchBack)
    {
        // Two faint beats in a row mean that the amplitude has changed, and the levels follow at once.
        _faintBeats = Thresholds.PassesSecond(peak) ? 0 : Fixed.Min(_faintBeats + 1, 2);
        Thresholds.AddBeat(peak, _faintBeats == 2 ? 1 : bySearchBack || Beats.Count < 4 ? 4 : 8);
        Beats.AddBeat(peak, Templates.EstablishedFit);
        Peaks.Overdue = peak.At + Beats.MeanInterval * 5 / 2;
        HasRunnerUp = false;

        Qrs qrs = Found[FoundCount++];
        qrs.NormalFit = Templates.Normal == null ? QrsTemplate.Alike : Templates.NormalFit;
        qrs.BestFit = Templates.BestFit;
        qrs.SizeChange = Templates.EstablishedSize;
        qrs.Template = _lastTemplate = Templates.Learn(peak);
        qrs.At = peak.At + 2 * (qrs.Template.Upward ? peak.Top : peak.Bottom);
        qrs.Energy = peak.Energy;
        qrs.Size = peak.Size;
        qrs.Sharpness = peak.Sharpness;
        qrs.Odds = peak.Odds;
        qrs.FoundBySearchBack = bySearchBack;
    }
}
