using EcgEdge.Signal;
using EcgEdge.Signal.Networks;
using EcgEdge.Training.Fitting;
using EcgEdge.Training.Lessons;

namespace EcgEdge.Training.Teachers;

/// <summary>Teaches the beat classes.</summary>
internal sealed class ClassTeacher() : Teacher(Question.BeatClass, new Layout(Inputs: 33, Hidden: 14, Odds: 3, Corrections: 0) { Epochs = 12, Sparsity = 2e-4 })
{
    protected override IEnumerable<Lesson> Lessons(Random random)
    {
        Lesson[] real = [.. Databases.MitBih.Concat(Databases.QtBeats).Where(lesson => lesson.Beats.Count(beat => beat.Class == BeatClass.Unknown) < 100)];
        return real.Select(lesson => lesson with { Weight = lesson.Name.EndsWith(":0", StringComparison.Ordinal) ? 2 : 1 })
            .Concat(Vary(real, 4, lesson => lesson.CutAnywhere(200_000, random).Stretch(random.Scale(0.8, 1.25), random.Scale(0.6, 1.6))))
            .Concat(Vary(real, 2, lesson => lesson.CutAnywhere(100_000, random).WithNoise(random.Next(3) switch { 0 => "ma", 1 => "em", _ => "jolts" }, random.Scale(0.03, 0.2), 20_000, random)))
            .Concat(Databases.Vf.Select(lesson => lesson with { Weight = 0.1 }))
            .Concat(Tachycardias(1, random).Select(lesson => lesson with { Weight = 0.3 }))
            .Concat(Enumerable.Range(0, 150).Select(_ => Synthetic.Heart(60, random)));
    }

    protected override Answer? Answer(Lesson lesson, double ms, int offsetMs, int[] inputs) => lesson.BeatNear(ms, 150)?.Class switch
    {
        BeatClass.Normal => Fitting.Answer.OneOf(0),
        BeatClass.Supraventricular => Fitting.Answer.OneOf(1) with { Weight = 2 },
        BeatClass.Ventricular => Fitting.Answer.OneOf(2),
        BeatClass.Fusion => Fitting.Answer.OneOf(3),
        _ => lesson.ConditionOver(ms - 2000, ms + 2000) == Condition.Tachycardia && lesson.Beats.Length == 0 ? Fitting.Answer.OneOf(2) : null,
    };
}
