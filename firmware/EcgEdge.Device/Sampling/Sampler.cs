using EcgEdge.Device.Alarms;
using EcgEdge.Device.FrontEnd;
using EcgEdge.Signal;

namespace EcgEdge.Device.Sampling;

/// <summary>Keeps the chip running, and gives its frames to the analysis at their true times.</summary>
/// <remarks>
/// Time is the count of samples. The board's clock only says when to look at the FIFO and how long a gap was, and is
/// pulled along by the chip's, so the two crystals may drift. No sample is analysed while the equipment is in doubt.
/// </remarks>
internal sealed class Sampler
{
    /// <summary>From a reset of the chip to the first sample that is kept.</summary>
    public const int StartMs = Max30003.LockMs + WarmUpMs - Max30003.DelayMs;

    /// <summary>The first two frames are the chip's filters filling.</summary>
    private const int WarmUpMs = 2 * Frame.Ms;

    /// <summary>From the time of a frame's first sample until the whole frame is in the FIFO.</summary>
    public const int LatencyMs = Max30003.DelayMs + Frame.Ms;

    /// <summary>Far longer than a frame, and than the PLL takes to lock.</summary>
    private const int SilenceMs = 500;

    /// <summary>A frame that is later than this was not held up by drift or a coarse clock: the chip stood still.</summary>
    private const int PauseMs = 32;
    private const int RetryMs = 250;
    private const int PollMs = 8;

    /// <summary>Looking 1 ms earlier each second follows a chip that is up to 1,000 ppm fast.</summary>
    private const int FramesPerNudge = 16;
    private const int NudgesPerCheck = 2;

    /// <summary>Overflows that lie closer together than this are one loss.</summary>
    private const int LossQuietMs = 5000;

    public int Overflows;

    /// <summary>The last step came too early for its frame.</summary>
    public bool Waiting;

    private readonly Max30003 _chip;
    private readonly Analysis _analysis;
    private readonly EquipmentWatch _watch;
    private readonly Loss _loss = new(AlarmCause.LostSamples);
    private readonly byte[] _counts;
    private bool _begun;
    private bool _running;
    private bool _configured;

    /// <summary>The last step analysed a frame, and left nothing in doubt.</summary>
    private bool _smooth;
    private int _untilNudge = FramesPerNudge;
    private int _untilCheck = NudgesPerCheck;
    private long _lastLossMs;

    /// <summary>The board's clock at time 0.</summary>
    private long _zeroMs;

    /// <summary>The same when the equipment was last sound, since a faulty chip's timing is not to be learned from.</summary>
    private long _soundZeroMs;

    /// <summary>How overdue the next frame was when it was last looked for in vain. -1 when it has not been.</summary>
    private int _overdueMs = -1;

    /// <summary>The time of the oldest sample in the FIFO.</summary>
    private long _nextMs;

    /// <summary>The board's clock at which a stopped chip is tried next.</summary>
    private long _retryAtMs;

    public Sampler(Max30003 chip, Analysis analysis)
    {
        _chip = chip;
        _counts = chip.Frame.Counts;
        _analysis = analysis;
        _watch = new EquipmentWatch(chip, analysis.Alarms);
    }

    /// <summary>The place on the time line of a reading of the board's clock.</summary>
    public long TimeAt(long clockMs) => clockMs - _zeroMs;

    /// <summary>Reads at most one frame. Returns how long after <paramref name="clockMs"/> to call again, which may be negative.</summary>
    public int Step(long clockMs)
    {
        if (!_running)
        {
            return Revive(clockMs);
        }

        int status = _chip.ReadStatus();
        if ((status & (ChipStatus.FrameReady | ChipStatus.Overflow)) != ChipStatus.FrameReady || !_chip.ReadFrame())
        {
            return (status & (ChipStatus.FrameReady | ChipStatus.Overflow)) == 0 ? Wait(clockMs, status) : Resynchronize(clockMs, overflowed: true);
        }

        // Nearly every frame follows a sound one, has no flag and is plainly not frozen. It needs no closer look.
        byte[] counts = _counts;
        if (_smooth && (status & (ChipStatus.LeadOff | ChipStatus.Unlocked)) == 0 && (counts[0] != counts[2] || counts[0] != counts[16] || counts[0] != counts[30]))
        {
            _nextMs = _analysis.Push(_chip.Frame);
        }
        else if (_overdueMs > PauseMs)
        {
            return Resynchronize(clockMs, overflowed: false);
        }
        else if (Take(status) is var fault and not AlarmCause.None)
        {
            return Stop(clockMs, fault);
        }

        if (--_untilNudge == 0 && EverySecond() is var lapse and not AlarmCause.None)
        {
            return Stop(clockMs, lapse);
        }

        int waitMs = (int)(_zeroMs + _nextMs - clockMs) + LatencyMs;
        if (waitMs <= Frame.Ms)
        {
            return waitMs;
        }

        // The frame came sooner than was thought possible.
        _zeroMs -= waitMs - Frame.Ms;
        return Frame.Ms;
    }

    /// <summary>Takes what is left in the FIFO and reports the last beats.</summary>
    public void Finish()
    {
        // The FIFO holds two frames; a short one is its last.
        for (int i = 0; i < 2 && _running && _chip.ReadFrame() && _chip.Frame.Length != 0; i++)
        {
            _running = Take(0) == AlarmCause.None && _chip.Frame.Length == Frame.Samples;
        }

        _running = false;
        _analysis.Finish();
        _loss.Report(_analysis.Alarms, _analysis.TimeMs, over: true);
    }

    /// <summary>Leaves the chip alone while the samples come from elsewhere. The next step starts it again.</summary>
    public void Suspend()
    {
        _running = _configured = _smooth = Waiting = false;
        _watch.ClearAll(_analysis.TimeMs);
        _loss.Report(_analysis.Alarms, _analysis.TimeMs, over: true);
    }

    private static long ToSample(long timeMs) => (timeMs + (EcgAnalyzer.SampleMs / 2)) & -EcgAnalyzer.SampleMs;

    private AlarmCause Take(int status)
    {
        Frame frame = _chip.Frame;
        Waiting = _smooth = false;
        _overdueMs = -1;
        long timeMs = _nextMs;
        _nextMs = timeMs + (frame.Length * EcgAnalyzer.SampleMs);
        if (timeMs < _analysis.TimeMs)
        {
            return AlarmCause.None;
        }

        if (_watch.Trusts(status, timeMs))
        {
            _analysis.Push(frame);
            _smooth = !_watch.InDoubt;
            return AlarmCause.None;
        }

        if (_watch.Fault == AlarmCause.None)
        {
            _analysis.SkipTo(_nextMs);
        }

        return _watch.Fault;
    }

    private AlarmCause EverySecond()
    {
        _untilNudge = FramesPerNudge;
        _soundZeroMs = _watch.IsFaulty ? _soundZeroMs : _zeroMs;
        _zeroMs--;
        _loss.Report(_analysis.Alarms, _nextMs, _nextMs - _lastLossMs > LossQuietMs);
        if (--_untilCheck != 0)
        {
            return AlarmCause.None;
        }

        _untilCheck = NudgesPerCheck;
        return _chip.Check();
    }

    private int Wait(long clockMs, int status)
    {
        _watch.Note(status);
        _smooth = false;
        Waiting = true;
        long lateMs = clockMs - _zeroMs - _nextMs - LatencyMs;
        if (lateMs < 0)
        {
            return (int)-lateMs;
        }

        if (lateMs > SilenceMs)
        {
            return Stop(clockMs, _chip.Explain((status & ChipStatus.Unlocked) != 0 ? AlarmCause.NoClock : AlarmCause.NoSamples));
        }

        // The chip is later than was thought. Only once a frame, so that a dead chip cannot drag the clock along.
        _zeroMs += _overdueMs < 0 ? 2 : 0;
        _overdueMs = (int)lateMs;
        return PollMs;
    }

    /// <summary>Empties the FIFO and takes the time from the clock, because the chip does not say how many samples went missing.</summary>
    private int Resynchronize(long clockMs, bool overflowed)
    {
        Waiting = _smooth = false;

        // A bus that reads all ones looks like an overflow.
        _chip.ResetFifo();
        AlarmCause fault = _chip.Check();
        if (fault != AlarmCause.None)
        {
            return Stop(clockMs, fault);
        }

        long fromMs = _analysis.TimeMs;
        long resumeMs = ToSample(TimeAt(clockMs) - Max30003.DelayMs);
        _overdueMs = -1;
        if (!overflowed && _nextMs < fromMs)
        {
            // The chip was only slow to start.
            _analysis.SkipTo(resumeMs + WarmUpMs);
            _nextMs = resumeMs;
            return Frame.Ms;
        }

        Overflows += overflowed ? 1 : 0;
        _analysis.SkipTo(resumeMs);
        _nextMs = _lastLossMs = _analysis.TimeMs;

        // With a lead off these samples were of no use, and that alarm already covers their time.
        if (!_watch.IsLeadOff)
        {
            long lost = (_nextMs - fromMs) / EcgAnalyzer.SampleMs;
            _loss.Add(lost > int.MaxValue ? int.MaxValue : (int)lost, fromMs, _nextMs);
            _loss.Report(_analysis.Alarms, _nextMs, over: false);
        }

        return Frame.Ms;
    }

    private int Stop(long clockMs, AlarmCause fault)
    {
        _running = _configured = _smooth = Waiting = false;
        _zeroMs = _soundZeroMs;
        _retryAtMs = clockMs + RetryMs;
        _watch.RaiseFault(fault, _analysis.TimeMs, TimeAt(clockMs));
        _loss.Report(_analysis.Alarms, _analysis.TimeMs, over: true);
        return Frame.Ms;
    }

    private int Revive(long clockMs)
    {
        if (!_begun)
        {
            _begun = true;
            _zeroMs = _soundZeroMs = clockMs + StartMs;
            _retryAtMs = clockMs;
        }

        if (_watch.IsFaulty)
        {
            _analysis.SkipTo(TimeAt(clockMs) - LatencyMs);
        }

        if (clockMs < _retryAtMs)
        {
            return _retryAtMs - clockMs > Frame.Ms ? Frame.Ms : (int)(_retryAtMs - clockMs);
        }

        if (!_configured)
        {
            AlarmCause fault = _chip.Configure();
            _configured = true;
            _retryAtMs = clockMs + Max30003.LockMs;
            return fault == AlarmCause.None ? Max30003.LockMs : Stop(clockMs, fault);
        }

        if (!_chip.IsLocked())
        {
            return clockMs - _retryAtMs < SilenceMs ? Max30003.LockMs : Stop(clockMs, _chip.Explain(AlarmCause.NoClock));
        }

        _chip.Synchronize();
        _analysis.SkipTo(ToSample(TimeAt(clockMs) + WarmUpMs - Max30003.DelayMs));
        _nextMs = _analysis.TimeMs - WarmUpMs;
        _overdueMs = -1;
        _running = true;
        return Frame.Ms;
    }
}
