namespace EcgEdge.Signal;

/// <summary>Takes the analyser's results. The objects are reused, so copy what must outlast the call.</summary>
public interface IAnalysisSink
{
    /// <summary>Called for each beat, in order of time.</summary>
    void OnBeat(Beat beat);

    /// <summary>Called when an episode is raised, and again when it ends.</summary>
    void OnEpisode(Episode episode);
}
