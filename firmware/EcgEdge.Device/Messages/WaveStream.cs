using System;
using EcgEdge.Device.Alarms;
using EcgEdge.Device.FrontEnd;
using EcgEdge.Signal;

namespace EcgEdge.Device.Messages;

/// <summary>Gathers frames into <c>wave</c> messages. One waits at a time, and a newer one takes its place.</summary>
internal sealed class WaveStream
{
    /// <summary>About half a second.</summary>
    private const int MessageBytes = 8 * 2 * Frame.Samples;

    /// <summary>The samples of the message that waits, in base64. Null when none does.</summary>
    public string? Waiting;

    /// <summary>The time of the first sample of the message that waits.</summary>
    public long WaitingMs;

    private readonly AlarmBoard _alarms;
    private readonly byte[] _counts = new byte[MessageBytes];
    private bool _waitingInjected;
    private int _filled;
    private long _endMs;

    public WaveStream(AlarmBoard alarms) => _alarms = alarms;

    /// <summary>Takes a frame, and the time of the sample after it.</summary>
    public void Add(byte[] counts, int bytes, long endMs)
    {
        Array.Copy(counts, 0, _counts, _filled, bytes);
        _endMs = endMs;
        if ((_filled += bytes) > MessageBytes - (2 * Frame.Samples))
        {
            Break();
        }
    }

    /// <summary>Ends the message, because it is full or the next sample will not follow on.</summary>
    public void Break()
    {
        if (_filled != 0)
        {
            Waiting = Convert.ToBase64String(_counts, 0, _filled);
            WaitingMs = _endMs - (_filled / 2 * EcgAnalyzer.SampleMs);
            _waitingInjected = _alarms.Injected;
            _filled = 0;
        }
    }

    /// <summary>Takes the message that waits.</summary>
    /// <param name="opening">The message's first fields.</param>
    /// <param name="utcField">The field for the UTC of <see cref="WaitingMs"/>, or nothing.</param>
    public string Take(string opening, string utcField)
    {
        string payload = opening + Json.Field("t_ms", WaitingMs) + utcField + (_waitingInjected ? ",\"injected\":1" : ",\"injected\":0")
            + ",\"rate_hz\":250,\"uv_per_count\":1.52587890625,\"samples\":\"" + Waiting + "\"}";
        Waiting = null;
        return payload;
    }
}
