using EcgEdge.Device.Alarms;
using EcgEdge.Device.Delivery;
using EcgEdge.Device.Messages;
using EcgEdge.Device.Sampling;
using EcgEdge.Device.Time;

namespace EcgEdge.Device.Network;

/// <summary>Decides what is published when, and acts on what arrives. It never waits, and does a bounded share in each step.</summary>
/// <remarks>In order of urgency: alarms, their flags in <c>state</c>, the regular reports, beats, the waveform.</remarks>
internal sealed class Uplink
{
    private const int TickMs = 1000;

    /// <summary>How long the regular reports give way to beats, so that a fresh one is not delayed and a backlog does not mute them.</summary>
    private const int TickGraceMs = 200;
    private const int StateEveryMs = 5000;
    private const int StatusEveryMs = 10_000;
    private const int EchoAfterMs = 1000;

    /// <summary>The gateway answers every status. A client that keeps publishing never pings, so this is what finds a dead link.</summary>
    private const int DeadAfterMs = 45_000;

    /// <summary>The gateway's clock in the latest ack, until it is taken; else 0.</summary>
    public long GatewayUtcMs;

    /// <summary>Asks for <see cref="GatewayUtcMs"/>.</summary>
    public bool WantsUtc = true;

    private readonly Link _link;
    private readonly Mailbox _incoming;
    private readonly Mailbox _outgoing;
    private readonly BeatQueue _beats;
    private readonly AlarmQueue _alarms;
    private readonly Analysis _analysis;
    private readonly AlarmBoard _board;
    private readonly Injection _injection;
    private readonly Reports _reports;
    private readonly Configuration _configuration;
    private readonly UtcAnchor _utc;
    private readonly DeviceSettings _settings;
    private readonly BeatEncoder _encoder = new();
    private readonly WaveStream _wave;
    private readonly int _boot;
    private readonly string _opening;
    private bool _resting;
    private int _session;
    private int _stateKinds;
    private string _state = "";
    private long _tickAtMs;
    private long _stateAtMs;
    private long _statusAtMs;
    private long _statusSentMs;
    private long _heardAtMs;

    public Uplink(DeviceSettings settings, int boot, Link link, Outbox outbox, Analysis analysis, Injection injection, Reports reports, UtcAnchor utc)
    {
        _settings = settings;
        _boot = boot;
        _opening = "{\"v\":1" + Json.Field("boot", boot);
        _link = link;
        _incoming = link.Incoming;
        _outgoing = link.Outgoing;
        _beats = outbox.Beats;
        _alarms = outbox.Alarms;
        _analysis = analysis;
        _board = analysis.Alarms;
        _injection = injection;
        _reports = reports;
        _configuration = reports.Configuration;
        _utc = utc;
        _wave = new WaveStream(_board);
        analysis.Wave = settings.Wave ? _wave : null;
    }

    private bool HasRoom => _outgoing.Count < _outgoing.Capacity;

    /// <summary>Returns whether it took or sent a message, in which case there may be more to do.</summary>
    public bool Step(long nowMs)
    {
        // While a config is read, and for one step more, nothing else is taken in. So no flood holds results back.
        bool busy = _resting || _incoming.Count != 0;
        if (_resting)
        {
            _resting = _configuration.Reading;
        }
        else if (busy)
        {
            Receive(nowMs);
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
            || (_stateKinds != _board.ActiveKinds && SendState(nowMs))
            || (_resting && ReadConfig())
            || (nowMs >= _tickAtMs && (_beats.Count == 0 || nowMs >= _tickAtMs + TickGraceMs) && Tick(nowMs))
            || (_beats.Count != 0 && SendBeat(nowMs))
            || (_injection.ReplyDue && SendReply());
        return (_wave.Waiting is not null && SendWave()) || busy;
    }

    /// <summary>Queues the last <c>state</c> and a <c>status</c> that says the end was meant. False while there is no room for both.</summary>
    public bool SayGoodbye(long nowMs)
    {
        if (_outgoing.Count > _outgoing.Capacity - 2)
        {
            return false;
        }

        _stateAtMs = nowMs;
        SendState(nowMs);
        _link.Send(_link.Topics.Status, _opening + _reports.Status(online: false) + "}", retain: true);
        _link.SaidGoodbye = true;
        return true;
    }

    private void BeginSession(long nowMs)
    {
        _session = _link.Session;
        _beats.Window.Rewind();
        _alarms.Window.Rewind();
        _stateAtMs = _statusAtMs = _heardAtMs = nowMs;
        _tickAtMs = nowMs - TickGraceMs;
    }

    /// <summary>Takes two acks at most, or one message of another sort.</summary>
    private void Receive(long nowMs)
    {
        _heardAtMs = nowMs;
        for (int taken = 0; taken < 2 && _incoming.Count != 0; taken++)
        {
            Message message = _incoming.Take();
            if (message.Topic == _link.Topics.Ack)
            {
                TakeAck(message.Payload, nowMs);
                continue;
            }

            if (message.Topic == _link.Topics.Inject)
            {
                _injection.Receive(message.Payload, nowMs);
            }
            else if (message.Topic == _link.Topics.Config && message.Payload.Length != 0)
            {
                // An empty one is how a retained config is deleted.
                _configuration.Begin(message.Payload);
                _resting = true;
            }

            return;
        }
    }

    private void TakeAck(string payload, long nowMs)
    {
        if (Ack.Read(payload, Ack.Boot) != _boot)
        {
            return;
        }

        if (_beats.Count != 0)
        {
            _beats.Acknowledge(Ack.Read(payload, Ack.BeatSeq), nowMs);
        }

        if (_alarms.Count != 0)
        {
            _alarms.Acknowledge(Ack.Read(payload, Ack.AlarmSeq), nowMs);
        }

        if (WantsUtc)
        {
            GatewayUtcMs = Ack.Read(payload, Ack.UtcMs);
            WantsUtc = GatewayUtcMs <= 0;
        }
    }

    private bool ReadConfig()
    {
        _configuration.Continue();
        if (_configuration.Reading)
        {
            return true;
        }

        if (!_settings.Wave)
        {
            _wave.Break();
        }

        _analysis.Wave = _settings.Wave ? _wave : null;

        // The echo comes at once, unless there has just been one.
        _statusAtMs = _statusSentMs + EchoAfterMs;
        _tickAtMs = _statusAtMs < _tickAtMs ? _statusAtMs : _tickAtMs;
        return true;
    }

    private bool SendAlarm(long nowMs)
    {
        int index = _alarms.Window.Due(_alarms.Sendable, nowMs);
        if (index == SendWindow.Nothing || !HasRoom)
        {
            return false;
        }

        Alarm alarm = _alarms.Load(index);
        _link.Send(_link.Topics.Alarm, Numbered(_alarms.Window, index, alarm.StartMs, AlarmEncoder.Encode(alarm)), retain: false);
        _alarms.Window.OnSent(index, nowMs);
        return true;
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
        _link.Send(_link.Topics.Beat, Numbered(beats.Window, index, rMs, _encoder.Encode(rMs, beats.Row)), retain: false);
        beats.Window.OnSent(index, nowMs);
        return true;
    }

    private string Numbered(SendWindow window, int index, long timeMs, string rest)
    {
        string first = window.FirstSeq.ToString();
        return _opening + ",\"seq\":" + (index == 0 ? first : (window.FirstSeq + index).ToString()) + ",\"first_seq\":" + first + _utc.Field(timeMs) + rest;
    }

    private bool SendWave()
    {
        if (!HasRoom)
        {
            return false;
        }

        _link.Send(_link.Topics.Wave, _wave.Take(_opening, _utc.Field(_wave.WaitingMs)), retain: false);
        return true;
    }

    private bool SendReply()
    {
        if (!HasRoom)
        {
            return false;
        }

        _link.Send(_link.Topics.InjectAck, _opening + _injection.Reply() + "}", retain: false);
        return true;
    }

    private bool Tick(long nowMs)
    {
        if (nowMs - _heardAtMs > DeadAfterMs)
        {
            _link.Abandon(_session);
        }

        if (!HasRoom)
        {
            return false;
        }

        if (nowMs >= _statusAtMs)
        {
            _statusSentMs = nowMs;
            _statusAtMs = nowMs + StatusEveryMs;
            _link.Send(_link.Topics.Status, _opening + _reports.Status(online: true) + "}", retain: true);
            return true;
        }

        _tickAtMs = nowMs + TickMs < _statusAtMs ? nowMs + TickMs : _statusAtMs;
        return SendState(nowMs);
    }

    private bool SendState(long nowMs)
    {
        if (!HasRoom)
        {
            return false;
        }

        string state = _reports.State();
        if (nowMs < _stateAtMs && _stateKinds == _board.ActiveKinds && state == _state)
        {
            return false;
        }

        _state = state;
        _stateKinds = _board.ActiveKinds;

        // Less two ticks, so that the next is never later than promised.
        _stateAtMs = nowMs + StateEveryMs - (2 * TickMs);
        long timeMs = _analysis.TimeMs;
        _link.Send(_link.Topics.State, _opening + Json.Field("t_ms", timeMs) + _utc.Field(timeMs) + state + _reports.AlarmFields + "}", retain: true);
        return true;
    }
}
