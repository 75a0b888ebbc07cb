using EcgEdge.Device.Alarms;
using EcgEdge.Device.Delivery;
using EcgEdge.Device.Messages;
using EcgEdge.Device.Sampling;
using EcgEdge.Device.Time;

namespace EcgEdge.Device.Network;

/// <summary>Decides which of the network's work a step does. It never waits, and each step's share is bounded.</summary>
/// <remarks>In order of urgency: alarms, their flags in <c>state</c>, a config, beats and the regular reports, the waveform.</remarks>
internal sealed class Uplink
{
    /// <summary>How long the regular reports give way to beats, so that a fresh one is not delayed and a backlog does not mute them.</summary>
    private const int TickGraceMs = 200;

    /// <summary>The gateway answers every status. A client that keeps publishing never pings, so this is what finds a dead link.</summary>
    private const int DeadAfterMs = 45_000;

    public readonly Downlink Downlink;
    public readonly Announcer Announcer;

    private readonly Link _link;
    private readonly BeatQueue _beats;
    private readonly AlarmQueue _alarms;
    private readonly Analysis _analysis;
    private readonly Injection _injection;
    private readonly Configuration _configuration;
    private readonly UtcAnchor _utc;
    private readonly BeatEncoder _encoder = new();
    private readonly WaveStream _wave;
    private readonly string _opening;
    private bool _resting;
    private int _session;

    public Uplink(int boot, Link link, Outbox outbox, Analysis analysis, Injection injection, Reports reports, UtcAnchor utc)
    {
        _opening = "{\"v\":1" + Json.Field("boot", boot);
        _link = link;
        _beats = outbox.Beats;
        _alarms = outbox.Alarms;
        _analysis = analysis;
        _injection = injection;
        _configuration = reports.Configuration;
        _utc = utc;
        _wave = new WaveStream(analysis.Alarms);
        Downlink = new Downlink(link, boot, outbox, injection, _configuration);
        Announcer = new Announcer(link, _opening, reports, analysis, utc);
        SwitchWave();
    }

    private bool HasRoom => _link.Outgoing.Count < _link.Outgoing.Capacity;

    /// <summary>Returns whether it took or sent a message, in which case there may be more to do.</summary>
    public bool Step(long nowMs)
    {
        // While a config is read, and for one step more, nothing else is taken in. So no flood holds results back.
        bool busy = _resting || _link.Incoming.Count != 0;
        if (busy)
        {
            _resting = _resting ? _configuration.Reading : Downlink.Receive(nowMs);
        }

        if (_session != _link.Session)
        {
            BeginSession(nowMs);
        }

        if (_session == 0)
        {
            return (_resting && ReadConfig()) || busy;
        }

        // Text is the costly part, so a step takes one of these at most.
        busy |= (_alarms.Count != 0 && SendAlarm(nowMs))
            || (Announcer.ShownKinds != _analysis.Alarms.ActiveKinds && HasRoom && Announcer.SendState(nowMs))
            || (_resting && ReadConfig())
            || (nowMs >= Announcer.TickAtMs && Tick(nowMs))
            || (_beats.Count != 0 && SendBeat(nowMs))
            || (_injection.ReplyDue && HasRoom && Send(_link.Topics.InjectAck, _opening + _injection.Reply() + "}"));
        return (_wave.Waiting is not null && HasRoom && Send(_link.Topics.Wave, _wave.Take(_opening, _utc.Field(_wave.WaitingMs)))) || busy;
    }

    private void BeginSession(long nowMs)
    {
        _session = _link.Session;
        _beats.Window.Rewind();
        _alarms.Window.Rewind();
        Downlink.HeardAtMs = nowMs;
        Announcer.Restart(nowMs - TickGraceMs);
    }

    private bool ReadConfig()
    {
        _configuration.Continue();
        if (!_configuration.Reading)
        {
            SwitchWave();
            Announcer.Echo();
        }

        return true;
    }

    private void SwitchWave()
    {
        if (!_configuration.Wave)
        {
            _wave.Break();
        }

        _analysis.Wave = _configuration.Wave ? _wave : null;
    }

    private bool Tick(long nowMs)
    {
        if (nowMs - Downlink.HeardAtMs > DeadAfterMs)
        {
            _link.Abandon(_session);
        }

        return (_beats.Count == 0 || nowMs >= Announcer.TickAtMs + TickGraceMs) && HasRoom && Announcer.Tick(nowMs);
    }

    private bool SendAlarm(long nowMs)
    {
        int index = _alarms.Window.Due(_alarms.Sendable, nowMs);
        if (index == SendWindow.Nothing || !HasRoom)
        {
            return false;
        }

        Alarm alarm = _alarms.Load(index);
        _alarms.Window.OnSent(index, nowMs);
        return Send(_link.Topics.Alarm, Numbered(_alarms.Window, index, alarm.StartMs, AlarmEncoder.Encode(alarm)));
    }

    private bool SendBeat(long nowMs)
    {
        BeatQueue beats = _beats;
        int index = beats.Window.Due(beats.Count, nowMs);
        if (index == SendWindow.Nothing || !HasRoom)
        {
            return false;
        }

        long rMs = beats.Load(index);
        beats.Window.OnSent(index, nowMs);
        return Send(_link.Topics.Beat, Numbered(beats.Window, index, rMs, _encoder.Encode(rMs, beats.Row)));
    }

    private string Numbered(SendWindow window, int index, long timeMs, string rest)
    {
        string first = window.FirstSeq.ToString();
        return _opening + ",\"seq\":" + (index == 0 ? first : (window.FirstSeq + index).ToString()) + ",\"first_seq\":" + first + _utc.Field(timeMs) + rest;
    }

    private bool Send(string topic, string payload)
    {
        _link.Send(topic, payload, retain: false);
        return true;
    }
}
