namespace EcgEdge.Signal.Networks;

/// <summary>Sees what each network is asked, so that training learns from the firmware's own inputs.</summary>
internal interface IEvidenceTap
{
    /// <param name="question">Which network.</param>
    /// <param name="sample">The beat, or the place in the signal, that the question is about.</param>
    /// <param name="offsetMs">For a wave, the time from R to the point being weighed.</param>
    /// <param name="inputs">The network's inputs, followed by leftovers of other questions.</param>
    void OnQuestion(Question question, long sample, int offsetMs, int[] inputs);
}
