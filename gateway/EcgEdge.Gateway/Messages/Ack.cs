using System.Text;

namespace EcgEdge.Gateway.Messages;

/// <summary>Tells a device that everything it still holds up to these numbers is on disk.</summary>
internal readonly record struct Ack(string Device, long Boot, long BeatSeq, long AlarmSeq)
{
    public Topic Topic => new(Device, MessageType.Ack);

    public byte[] Encode(long utcMs) =>
        Encoding.ASCII.GetBytes($$"""{"v":1,"boot":{{Boot}},"beat_seq":{{BeatSeq}},"alarm_seq":{{AlarmSeq}},"utc_ms":{{utcMs}}}""");
}
