using System.Text.Json;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Store.Reading;
using EcgEdge.Records;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;

namespace EcgEdge.Gateway.Export;

/// <summary>Writes a FHIR R4 Bundle with an Observation for each minute and measurement: the median of that minute's beats.</summary>
internal static class FhirExport
{
    private const long MinuteMs = 60_000;

    private static readonly Measure[] Measures =
    [
        new("hr_bpm", "8867-4", "Heart rate", "/min", "vital-signs"),
        new("qt_ms", "8634-8", "QT interval", "ms", "procedure"),
        new("qtc_ms", "76635-2", "QT interval corrected by Bazett's formula", "ms", "procedure"),
        new("qtcf_ms", "76634-5", "QT interval corrected by Fridericia's formula", "ms", "procedure"),
    ];

    public static string Write(string path, string device, IEnumerable<StoredBeat> beats)
    {
        using var file = new WholeFile(path);
        long count = 0;

        // The frame is written by hand, so that the Bundle need not fit in memory.
        using (var json = new Utf8JsonWriter(file.Stream))
        {
            json.WriteStartObject();
            json.WriteString("resourceType", "Bundle");
            json.WriteString("type", "collection");

            // Injected signal is not the wearer's.
            IEnumerable<StoredBeat> own = beats.Where(beat => beat.Beat.Number("injected") != 1);
            foreach (Observation observation in Minutes(own).SelectMany(minute => Observe(device, minute)))
            {
                if (count++ == 0)
                {
                    // FHIR allows no empty list.
                    json.WriteStartArray("entry");
                }

                json.WriteStartObject();
                json.WriteString("fullUrl", $"urn:uuid:{Guid.NewGuid()}");
                json.WritePropertyName("resource");
                json.WriteRawValue(observation.ToJson());
                json.WriteEndObject();
                json.Flush();
            }

            if (count > 0)
            {
                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        file.Commit();
        return $"{path}: {count} observations";
    }

    private static IEnumerable<List<StoredBeat>> Minutes(IEnumerable<StoredBeat> beats)
    {
        List<StoredBeat> minute = [];
        foreach (StoredBeat beat in beats)
        {
            if (minute.Count > 0 && beat.UtcMs / MinuteMs != minute[0].UtcMs / MinuteMs)
            {
                yield return minute;
                minute = [];
            }

            minute.Add(beat);
        }

        yield return minute;
    }

    private static IEnumerable<Observation> Observe(string device, List<StoredBeat> minute) =>
        from measure in Measures
        let values = minute.Select(beat => beat.Beat.Number(measure.Key)).OfType<long>().Order().ToList()
        where values.Count > 0
        select new Observation
        {
            // Measured by a program, and checked by no one.
            Status = ObservationStatus.Preliminary,
            Category = [new CodeableConcept("http://terminology.hl7.org/CodeSystem/observation-category", measure.Category)],
            Code = new CodeableConcept("http://loinc.org", measure.Loinc, measure.Name),
            Effective = new Period(Time(minute.Min(beat => beat.UtcMs)), Time(minute.Max(beat => beat.UtcMs))),
            Value = new Quantity(values[values.Count / 2], measure.Unit),
            Method = new CodeableConcept { Text = $"Median of {values.Count} beats, by EcgEdge, which is no medical device" },
            Device = new ResourceReference { Identifier = new Identifier { Value = device }, Display = $"EcgEdge {device}" },
        };

    private static FhirDateTime Time(long utcMs) => new(DateTimeOffset.FromUnixTimeMilliseconds(utcMs));

    private sealed record Measure(string Key, string Loinc, string Name, string Unit, string Category);
}
