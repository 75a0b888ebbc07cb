using EcgEdge.Signal.Networks;
using EcgEdge.Training.Fitting;
using EcgEdge.Training.Lessons;

namespace EcgEdge.Training.Teachers;

/// <summary>Teaches noise, fibrillation and ventricular tachycardia from a readable rhythm and from each other.</summary>
internal sealed class StretchTeacher() : Teacher(Question.Stretch, new Layout(Inputs: 27, Hidden: 16, Odds: 3, Corrections: 0) { Epochs = 20, Sparsity = 2e-4 })
{
    private const int Readable = 0, Noise = 1, Fibrillation = 2, Tachycardia = 3;

    protected override IEnumerable<Lesson> Lessons(Random random)
    {
        Lesson[] real = [.. Databases.MitBih.Concat(Databases.QtBeats)];
        Lesson Altered(Lesson lesson) => lesson.Stretch(random.Scale(0.8, 1.25), random.Scale(0.5, 2));
        Lesson Noisy(Lesson lesson, double low, double high, Condition condition) =>
            Altered(lesson.CutAnywhere(50_000, random)).WithNoise(random.Next(3) switch { 0 => "ma", 1 => "em", _ => "jolts" }, random.Scale(low, high), 10_000, random) with
            {
                Changes = [(0, Condition.Unknown), (10_000, condition)],
            };

        // The QT Database's records of sudden death have no rhythm labels, but hold no fibrillation or tachycardia.
        return real.Concat(Databases.Vf).Concat(Databases.QtWaves.Select(lesson => lesson with { Changes = [(0, Condition.Doubtful)] }))
            .Concat(Vary(Databases.Vf, 1, lesson => Altered(lesson) with { Weight = 0.5 }))
            .Concat(Databases.Ludb)
            .Concat(Vary(VentricularEpisodes(), 40, episode => Onset(episode, real, random)))
            .Concat(Vary(Databases.Strips, 6, Altered))
            .Concat(Vary(real, 2, lesson => lesson.CutAnywhere(60_000, random).Stretch(random.Scale(0.6, 0.9), 1)).Where(lesson => lesson.Changes.Length == 1))
            .Concat(Vary(real, 1, lesson => Noisy(lesson, 0.02, 0.08, Condition.Readable)))
            .Concat(Vary(real, 6, lesson => Noisy(lesson, 0.1, 0.7, Condition.Doubtful)))
            .Concat(Vary(real, 1, lesson => Noisy(lesson, 0.7, 2, Condition.Noise)))
            .Concat(Vary(real, 4, lesson => Synthetic.NoiseAfter(Altered(lesson.CutAnywhere(80_000, random)), random)))
            .Concat(Enumerable.Range(0, 200).Select(_ => Synthetic.Walking(random)))
            .Concat(Vary(real, 1, lesson => lesson.CutAnywhere(60_000, random).WithBlockedBeats(random)))
            .Concat(Vary(real, 1, lesson => lesson.CutAnywhere(30_000, random).WithTallT(random)))
            .Concat(Enumerable.Range(0, 200).Select(_ => Synthetic.Heart(20, random)))
            .Concat(Tachycardias(4, random));
    }

    protected override Answer? Answer(Lesson lesson, double ms, int offsetMs, int[] inputs) => lesson.ConditionOver(ms - 1200, ms + 1200) switch
    {
        Condition.Plain or Condition.AtrialFibrillation or Condition.Readable => Fitting.Answer.OneOf(Readable),
        Condition.Noise => Fitting.Answer.OneOf(Noise),
        Condition.Doubtful => Fitting.Answer.OneOf(Readable, Noise),
        Condition.Fibrillation or Condition.Flutter => Fitting.Answer.OneOf(Fibrillation),
        Condition.Tachycardia => Fitting.Answer.OneOf(Tachycardia),
        _ => null,
    };

    private static IEnumerable<Lesson> VentricularEpisodes() =>
        from lesson in Databases.Vf.Concat(Databases.MitBih)
        from index in Enumerable.Range(0, lesson.Changes.Length)
        let start = lesson.Changes[index]
        let lengthMs = (index + 1 < lesson.Changes.Length ? lesson.Changes[index + 1].Ms : lesson.Ms) - start.Ms
        where lengthMs > 10_000 && start.Condition is Condition.Fibrillation or Condition.Flutter or Condition.Tachycardia
        select lesson.Cut(start.Ms, Math.Min(lengthMs, 100_000));

    /// <summary>What counts is the first seconds of an episode, so each is played after many people's rhythms, at many sizes and paces.</summary>
    private static Lesson Onset(Lesson episode, Lesson[] rhythms, Random random)
    {
        Lesson[] sameSide = Array.FindAll(rhythms, rhythm => rhythm.HeldOut == episode.HeldOut);
        Lesson before = sameSide[random.Next(sameSide.Length)].CutAnywhere(15_000, random) with { Changes = [(0, Condition.Unknown)] };
        return before.Then(episode.CutAnywhere(10_000, random).Stretch(random.Scale(0.7, 1.15), random.Scale(0.5, 3.5)));
    }
}
