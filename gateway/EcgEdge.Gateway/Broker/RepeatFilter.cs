using EcgEdge.Gateway.Messages;

namespace EcgEdge.Gateway.Broker;

/// <summary>Spares live subscribers the beats and alarms that a device resends over one connection.</summary>
/// <remarks>It knows only the latest unbroken run of each stream, so it never takes a new message for a repeat.</remarks>
internal sealed class RepeatFilter
{
    private Run _beats;
    private Run _alarms;

    public bool IsRepeat(Message message)
    {
        ref Run run = ref message.Topic.Type == MessageType.Beat ? ref _beats : ref _alarms;
        bool sameStream = run.Boot == message.Boot && run.Device == message.Topic.Device;
        if (sameStream && message.Seq >= run.First && message.Seq <= run.Last)
        {
            return true;
        }

        run = new Run(message.Topic.Device, message.Boot, sameStream && message.Seq == run.Last + 1 ? run.First : message.Seq, message.Seq);
        return false;
    }

    private readonly record struct Run(string Device, long Boot, long First, long Last);
}
