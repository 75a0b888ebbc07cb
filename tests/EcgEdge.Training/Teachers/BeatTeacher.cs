using EcgEdge.Signal.Networks;
using EcgEdge.Training.Fitting;
using EcgEdge.Training.Lessons;

namespace EcgEdge.Training.Teachers;

/// <summary>Teaches which peaks are beats.</summary>
internal sealed class BeatTeacher() : Teacher(Question.Beat, new Layout(Inputs: 47, Hidden: 24, Odds: 1, Corrections: 0) { Epochs = 10, Sparsity = 4e-5 })
{
    protected override IEnumerable<Lesson> Lessons(Random random)
    {
        Lesson[] real = [.. Databases.MitBih.Concat(Databases.QtBeats)];
        Lesson Part(Lesson lesson, double ms) => lesson.CutAnywhere(ms, random).Stretch(random.Scale(0.8, 1.2), random.Scale(0.35, 2));
        Lesson Noisy(Lesson lesson, string kind, double low, double high) => Part(lesson, 90_000).WithNoise(kind, random.Scale(low, high), 30_000, random);

        // The labels were set with both leads in view, and the second is often too poor to show every beat.
        return real.Select(lesson => lesson with { Weight = lesson.Name.EndsWith(":0", StringComparison.Ordinal) ? 4 : 1 })
            .Concat(Vary(real, 5, lesson => Noisy(lesson, "em", 0.1, 1)))
            .Concat(Vary(real, 6, lesson => Noisy(lesson, "jolts", 0.08, 1)))
            .Concat(Vary(real, 2, lesson => Noisy(lesson, "ma", 0.04, 0.4)))
            .Concat(Vary(real, 1, lesson => Noisy(lesson, "white", 0.03, 0.3)))
            .Concat(Vary(Databases.Ludb, 3, lesson => lesson.Labelled().Stretch(random.Scale(0.8, 1.2), random.Scale(0.5, 1.5))))
            .Concat(Vary(real, 20, lesson => Part(lesson, 5000)))
            .Concat(Vary(real, 10, lesson => Part(lesson, 3000).WithHum(random.Scale(50, 1000), random)))
            .Concat(Vary(real, 2, lesson => Part(lesson, 60_000).WithGainSteps(random)))
            .Concat(Vary(real, 1, lesson => Part(lesson, 60_000).WithSpikes(random)))
            .Concat(Vary(real, 3, lesson => Part(lesson, 10_000).WithLoudStart(random)))
            .Concat(Vary(real, 3, lesson => Part(lesson, 60_000).WithBlockedBeats(random) with { Weight = 2 }))
            .Concat(Vary(real, 2, lesson => Part(lesson, 30_000).WithTallT(random)))
            .Concat(Vary(real, 1, lesson => lesson.CutAnywhere(30_000, random).Stretch(random.Scale(0.55, 0.8), 1)))
            .Concat(Vary(real, 2, lesson => Synthetic.NoiseAfter(Part(lesson, 30_000), random) with { Weight = 0.5 }))
            .Concat(Tachycardias(4, random))
            .Concat(Enumerable.Range(0, 400).Select(_ => Synthetic.Heart(20, random)));
    }

    protected override Answer? Answer(Lesson lesson, double ms, int offsetMs, int[] inputs)
    {
        bool unlabelled = lesson.ConditionAt(ms) is Condition.Flutter or Condition.Fibrillation || ms < 100 || ms > lesson.Ms - 100;
        double distanceMs = Math.Abs(lesson.BeatNear(ms, 150)?.RMs - ms ?? 1000);
        return unlabelled ? null : Fitting.Answer.Chance(distanceMs < 80 ? 1 : distanceMs <= 150 ? 0.5 : 0);
    }
}
