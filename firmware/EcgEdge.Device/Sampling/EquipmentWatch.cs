using EcgEdge.Device.Alarms;
using EcgEdge.Device.FrontEnd;

namespace EcgEdge.Device.Sampling;

/// <summary>Judges each frame by the chip's flags and bits, and keeps <c>lead_off</c> and <c>sensor_fault</c>.</summary>
/// <remarks>Both are raised at once and cleared after a second of sound frames, so a bad contact makes one alarm and not dozens.</remarks>
internal sealed class EquipmentWatch
{
    private const int FramesToClear = 16;

    /// <summary>A converter at its limit is frozen too, but within half a second the chip's fast recovery ends that.</summary>
    private const int SaturatedFramesToFault = 8;
    private const int UnlockedFramesToFault = 16;

    /// <summary>Why the chip must be restarted, after <see cref="Trusts"/> has said no. None when it need not be.</summary>
    public AlarmCause Fault;

    /// <summary>The next frame must be judged whatever it looks like.</summary>
    public bool InDoubt;

    private readonly Max30003 _chip;
    private readonly AlarmBoard _alarms;
    private Alarm? _leadOff;
    private Alarm? _sensorFault;
    private int _flags;
    private int _framesWithLeadsOn;
    private int _soundFrames;
    private int _saturatedFrames;
    private int _unlockedFrames;

    public EquipmentWatch(Max30003 chip, AlarmBoard alarms)
    {
        _chip = chip;
        _alarms = alarms;
    }

    public bool IsLeadOff => _leadOff is not null;

    public bool IsFaulty => _sensorFault is not null;

    /// <summary>Keeps the flags of a STATUS that came with no frame, because reading it cleared them in the chip.</summary>
    public void Note(int status) => _flags |= status;

    /// <summary>Whether the chip's frame, which starts at <paramref name="timeMs"/>, may be analysed.</summary>
    public bool Trusts(int status, long timeMs)
    {
        status |= _flags;
        _flags = 0;
        bool frozen = _chip.IsFrameFrozen;
        return ((status & (ChipStatus.LeadOff | ChipStatus.Unlocked)) == 0 && !frozen && !InDoubt) || Examine(status, frozen, timeMs);
    }

    public void RaiseFault(AlarmCause cause, long startMs, long nowMs)
    {
        _sensorFault ??= _alarms.Raise(AlarmKind.SensorFault, cause, startMs, nowMs < startMs ? startMs : nowMs, 0);
        InDoubt = true;
        _soundFrames = _saturatedFrames = _unlockedFrames = _flags = 0;
    }

    public void ClearAll(long endMs)
    {
        Clear(ref _leadOff, endMs);
        Clear(ref _sensorFault, endMs);
    }

    private bool Examine(int status, bool frozen, long timeMs)
    {
        bool leadOff = (status & ChipStatus.LeadOff) != 0;
        bool saturated = _chip.Frame.MicrovoltsAt(0) is >= Max30003.SaturationMicrovolts or <= -Max30003.SaturationMicrovolts;
        _saturatedFrames = frozen && saturated && !leadOff ? _saturatedFrames + 1 : 0;
        _unlockedFrames = (status & ChipStatus.Unlocked) != 0 ? _unlockedFrames + 1 : 0;

        // A floating bus sets flags at random, so a new lead-off is believed only of a chip that still answers properly.
        Fault = leadOff && _leadOff is null ? _chip.Check() : AlarmCause.None;
        if (Fault == AlarmCause.None && _unlockedFrames >= UnlockedFramesToFault)
        {
            Fault = AlarmCause.NoClock;
        }
        else if (Fault == AlarmCause.None && ((frozen && !saturated && !leadOff) || _saturatedFrames >= SaturatedFramesToFault))
        {
            Fault = _chip.Explain(AlarmCause.Stuck);
        }

        if (Fault != AlarmCause.None)
        {
            return false;
        }

        _framesWithLeadsOn = leadOff ? 0 : _framesWithLeadsOn + 1;
        _soundFrames = _saturatedFrames + _unlockedFrames == 0 ? _soundFrames + 1 : 0;
        if (leadOff)
        {
            _leadOff ??= _alarms.Raise(AlarmKind.LeadOff, AlarmCause.None, timeMs, timeMs + Max30003.DelayMs, 0);
        }
        else if (_framesWithLeadsOn > FramesToClear)
        {
            Clear(ref _leadOff, timeMs);
        }

        if (_soundFrames > FramesToClear)
        {
            Clear(ref _sensorFault, timeMs);
        }

        bool trusted = _leadOff is null && _sensorFault is null;
        InDoubt = !trusted || _soundFrames == 0;
        return trusted;
    }

    private void Clear(ref Alarm? alarm, long endMs)
    {
        if (alarm is not null)
        {
            _alarms.Clear(alarm, endMs);
            alarm = null;
        }
    }
}
