using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using EcgEdge.Signal;

namespace EcgEdge.Overflow.Tests;

/// <summary>Writes down every result, and holds each to what the result types promise.</summary>
internal sealed class Witness : IAnalysisSink
{
    private static readonly FieldInfo[] BeatFields = typeof(Beat).GetFields(BindingFlags.Public | BindingFlags.Instance);
    private static readonly FieldInfo[] EpisodeFields = typeof(Episode).GetFields(BindingFlags.Public | BindingFlags.Instance);

    private readonly HashSet<(EpisodeKind, int)> _lasting = [];
    private long _lastRMs = -1;

    public List<string> Lines { get; } = [];

    public List<Beat> Beats { get; } = [];

    public List<Episode> Episodes { get; } = [];

    public void OnBeat(Beat beat)
    {
        Assert.True(beat.RMs > _lastRMs, $"A beat at {beat.RMs} follows one at {_lastRMs}.");
        Assert.All(BeatFields.Select(field => field.GetValue(beat)).OfType<int>(), value => Assert.InRange(value, short.MinValue, short.MaxValue));
        int[] points = [beat.POnsetMs, beat.PPeakMs, beat.PEndMs, beat.QrsOnsetMs, beat.QMs, 0, beat.SMs, beat.QrsEndMs, beat.TPeakMs, beat.TEndMs];
        int[] measured = [.. points.Where(ms => ms != Measurement.None)];
        Assert.Equal(measured.Order(), measured);
        Assert.True(beat.RMs + measured[0] >= 0, "A point lies before the first sample.");
        _lastRMs = beat.RMs;
        Beats.Add(beat.Copy());
        Lines.Add(string.Join(',', BeatFields.Select(field => field.GetValue(beat))));
    }

    public void OnEpisode(Episode episode)
    {
        bool raised = episode.EndMs == Episode.Lasting;
        Assert.True(raised ? _lasting.Add((episode.Kind, episode.Lead)) : _lasting.Remove((episode.Kind, episode.Lead)), "Raising and ending must take turns.");
        Assert.InRange(episode.StartMs, 0, episode.RaisedMs);
        Assert.True(raised || episode.EndMs >= episode.RaisedMs, "An episode ends before it was raised.");
        Episodes.Add(episode.Copy());
        Lines.Add(string.Join(',', EpisodeFields.Select(field => field.GetValue(episode))));
    }
}
