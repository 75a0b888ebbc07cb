using EcgEdge.Signal.Networks;
using EcgEdge.Training.Fitting;
using EcgEdge.Training.Lessons;

namespace EcgEdge.Training.Teachers;

/// <summary>Teaches atrial fibrillation.</summary>
internal sealed class AtriaTeacher() : Teacher(Question.Atria, new Layout(Inputs: 8, Hidden: 6, Odds: 1, Corrections: 0) { Epochs = 20 })
{
    protected override IEnumerable<Lesson> Lessons(Random random) =>
        Databases.MitBih.Concat(Databases.QtBeats).Select(lesson => lesson with { Weight = 0.5 })
            .Concat(Vary(Databases.Strips, 8, strip => strip.Stretch(random.Scale(0.85, 1.25), random.Scale(0.6, 1.6))));

    protected override Answer? Answer(Lesson lesson, double ms, int offsetMs, int[] inputs) => lesson.ConditionOver(ms - 12_000, ms) switch
    {
        Condition.AtrialFibrillation => Fitting.Answer.Chance(1),
        Condition.Plain => Fitting.Answer.Chance(0),
        _ => null,
    };
}
