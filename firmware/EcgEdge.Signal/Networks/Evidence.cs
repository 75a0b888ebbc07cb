namespace EcgEdge.Signal.Networks;

/// <summary>Carries measured features to a network and its answers back. One question is open at a time.</summary>
internal sealed class Evidence
{
    /// <summary>An answer of 1: one unit of natural log odds, or <see cref="CorrectionMs"/> for a correction.</summary>
    public const int Unit = 64;
    public const int CorrectionMs = 16;

    public readonly int[] Inputs = new int[48];
    private readonly int[] _answers = new int[3];

    public IEvidenceTap? Tap { get; set; }

    public static int ToMs(int correction) => correction * CorrectionMs / Unit;

    /// <returns>The answers, which hold until the next question.</returns>
    public int[] Weigh(Question question, long sample, int offsetMs = 0)
    {
        Tap?.OnQuestion(question, sample, offsetMs, Inputs);
        switch (question)
        {
            case Question.Beat:
                BeatNetwork.Run(Inputs, _answers);
                break;
            case Question.QrsOnset:
                QrsOnsetNetwork.Run(Inputs, _answers);
                break;
            case Question.QrsEnd:
                QrsEndNetwork.Run(Inputs, _answers);
                break;
            case Question.PWave:
                PWaveNetwork.Run(Inputs, _answers);
                break;
            case Question.TWave:
                TWaveNetwork.Run(Inputs, _answers);
                break;
            case Question.BeatClass:
                BeatClassNetwork.Run(Inputs, _answers);
                break;
            case Question.Stretch:
                StretchNetwork.Run(Inputs, _answers);
                break;
            default:
                AtriaNetwork.Run(Inputs, _answers);
                break;
        }

        return _answers;
    }
}
