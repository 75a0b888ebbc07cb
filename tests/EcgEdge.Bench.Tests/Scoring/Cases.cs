using System.Globalization;
using EcgEdge.Bench.Results;
using EcgEdge.Bench.Scoring;
using EcgEdge.Device.Alarms;
using EcgEdge.Records.Wfdb;
using EcgEdge.Signal;

namespace EcgEdge.Bench.Tests.Scoring;

/// <summary>A short way to write cases that are worked out by hand: words of the form <c>label@ms</c>.</summary>
internal static class Cases
{
    public const int DurationMs = 600_000;

    /// <summary>Labels at 1,000 Hz. A word that is no symbol of WFDB's is an ST note or a rhythm note.</summary>
    public static Labels Labelled(string text) => new(
        [
            .. Words(text).Select(word => word.Name switch
            {
                "N" => new Annotation(word.Ms, AnnotationCode.Normal),
                "L" => new(word.Ms, AnnotationCode.LeftBundleBranchBlock),
                "A" => new(word.Ms, AnnotationCode.AtrialPremature),
                "V" => new(word.Ms, AnnotationCode.VentricularPremature),
                "F" => new(word.Ms, AnnotationCode.Fusion),
                "/" => new(word.Ms, AnnotationCode.Paced),
                "~" => new(word.Ms, AnnotationCode.Noise),
                "U" => new(word.Ms, AnnotationCode.Noise, Subtype: -1),
                "[" => new(word.Ms, AnnotationCode.FibrillationStart),
                "]" => new(word.Ms, AnnotationCode.FibrillationEnd),
                "(" => new(word.Ms, AnnotationCode.WaveOnset),
                ")" => new(word.Ms, AnnotationCode.WaveEnd),
                "p" => new(word.Ms, AnnotationCode.PWave),
                "t" => new(word.Ms, AnnotationCode.TWave),
                "u" => new(word.Ms, AnnotationCode.UWave),
                _ => new(word.Ms, word.Name.Contains("ST", StringComparison.Ordinal) ? AnnotationCode.StChange : AnnotationCode.Rhythm, word.Name),
            }),
        ],
        1000);

    public static Findings Found(string beats, params Alarm[] alarms) =>
        new([.. Words(beats).Select(word => Bare(word.Ms, (BeatClass)"NSVFQ".IndexOf(word.Name, StringComparison.Ordinal)))], alarms, DurationMs);

    /// <summary>A beat on which nothing was measured.</summary>
    public static Beat Bare(long rMs, BeatClass kind = BeatClass.Normal)
    {
        var beat = new Beat { RMs = rMs, Class = kind };
        foreach (System.Reflection.FieldInfo field in typeof(Beat).GetFields().Where(field => field.FieldType == typeof(int)))
        {
            field.SetValue(beat, Measurement.None);
        }

        return beat;
    }

    /// <summary>An alarm by its times in seconds.</summary>
    public static Alarm Raised(AlarmKind kind, double start, double raised, double? end, int lead = 0) =>
        new() { Kind = kind, StartMs = (long)(start * 1000), RaisedMs = (long)(raised * 1000), EndMs = (long?)(end * 1000) ?? Episode.Lasting, Lead = lead };

    private static IEnumerable<(string Name, long Ms)> Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(word => word.Split('@'))
        .Select(parts => (parts[0], parts[1].EndsWith('s') ? 1000 * long.Parse(parts[1][..^1], CultureInfo.InvariantCulture) : long.Parse(parts[1], CultureInfo.InvariantCulture)));
}
