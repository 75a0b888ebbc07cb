using EcgEdge.Device.Alarms;
using EcgEdge.Signal;

namespace EcgEdge.Bench.Results;

/// <summary>Turns the raising and clearing of alarms into a list with each of them once.</summary>
internal static class AlarmLog
{
    /// <summary>A clearing brings the object that was raised. An alarm that is over as it is raised comes only once.</summary>
    public static void Keep(List<Alarm> alarms, Alarm alarm)
    {
        if (alarm.EndMs == Episode.Lasting || alarms.LastIndexOf(alarm) < 0)
        {
            alarms.Add(alarm);
        }
    }
}
