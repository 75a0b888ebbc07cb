using EcgEdge.Device.Alarms;
using EcgEdge.Signal;

namespace EcgEdge.Device.Messages;

/// <summary>Writes an alarm as JSON fields.</summary>
internal static class AlarmEncoder
{
    /// <summary>The rest of an alarm's message after its numbers and its UTC, to the closing brace.</summary>
    public static string Encode(Alarm alarm)
    {
        bool active = alarm.EndMs == Episode.Lasting;
        return Json.Flag("active", active)
            + Json.Name("kind", AlarmNames.Of(alarm.Kind))
            + Json.Field("start_ms", alarm.StartMs)
            + Json.Field("raised_ms", alarm.RaisedMs)
            + (active ? "" : Json.Field("end_ms", alarm.EndMs) + Json.Field("duration_ms", alarm.EndMs - alarm.StartMs))
            + Json.Field("lead", alarm.Lead)
            + Json.Field("priority", AlarmNames.Priority(alarm.Kind))
            + Json.Field("number", alarm.Number)
            + Json.Name("cause", AlarmNames.Of(alarm.Cause))
            + Json.Measured("hr_bpm", alarm.HeartRateBpm)
            + Json.Measured("qtc_ms", alarm.QtcMs)
            + Json.Measured("st_uv", alarm.StMicrovolts)
            + Json.Measured("st_slope_uv_s", alarm.StSlopeMicrovoltsPerSecond)
            + Json.Measured("hr_before_bpm", alarm.HeartRateBeforeBpm)
            + Json.Measured("hr_after_bpm", alarm.HeartRateAfterBpm)
            + Json.Measured("first_beat", alarm.FirstBeat)
            + Json.Measured("since_last_ms", alarm.SinceLastMs)
            + (alarm.Count == 0 ? "" : Json.Field("count", alarm.Count))
            + Json.Flag("injected", alarm.Injected) + "}";
    }
}
