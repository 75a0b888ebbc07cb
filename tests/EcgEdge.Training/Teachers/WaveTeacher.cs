using EcgEdge.Signal.Networks;
using EcgEdge.Training.Fitting;
using EcgEdge.Training.Lessons;

namespace EcgEdge.Training.Teachers;

/// <summary>Teaches where the waves begin and end.</summary>
internal sealed class WaveTeacher(Question question, Layout layout) : Teacher(question, layout)
{
    public static Teacher[] All { get; } =
    [
        new WaveTeacher(Question.QrsOnset, new Layout(Inputs: 22, Hidden: 10, Odds: 0, Corrections: 1) { Sparsity = 4e-4 }),
        new WaveTeacher(Question.QrsEnd, new Layout(Inputs: 23, Hidden: 16, Odds: 0, Corrections: 1) { Sparsity = 2e-4, Epochs = 30 }),
        new WaveTeacher(Question.TWave, new Layout(Inputs: 26, Hidden: 14, Odds: 1, Corrections: 1) { Sparsity = 3e-4 }),
        new WaveTeacher(Question.PWave, new Layout(Inputs: 22, Hidden: 12, Odds: 1, Corrections: 2) { Sparsity = 4e-4 }),
    ];

    protected override IEnumerable<Lesson> Lessons(Random random)
    {
        // Only a part of each QT Database record has wave labels. Lead II is the nearest to what a monitor sees.
        Lesson[] real =
        [
            .. Databases.QtWaves.Select(lesson => lesson.Cut(lesson.Beats[0].RMs - 20_000, Math.Min(lesson.Beats[^1].RMs - lesson.Beats[0].RMs, 300_000) + 22_000) with
            {
                Weight = lesson.Name.EndsWith(":0", StringComparison.Ordinal) ? 2.5 : 1,
            }),
            .. Databases.Ludb.Select(lesson => lesson with { Weight = lesson.Name.EndsWith(":1", StringComparison.Ordinal) ? 3 : 0.75 }),
        ];
        string[] noises = ["ma", "bw", "white", "em"];
        return real
            .Concat(Vary(real, 5, lesson => lesson.Stretch(random.Scale(0.88, 1.18), random.Scale(0.6, 1.7))))
            .Concat(Vary(real, 1, lesson => lesson.WithHum(random.Between(5, 30), random)))
            .Concat(Vary(real, Question == Question.QrsEnd ? 1 : 0, lesson => lesson.Stretch(random.Scale(1.2, 1.6), 1)))
            .Concat(Vary(real, 3, lesson => lesson.Stretch(random.Scale(0.9, 1.1), random.Scale(0.6, 1.7)).WithNoise(noises[random.Next(4)], random.Scale(0.004, 0.03), 0, random)))
            .Concat(Vary(real, 1, lesson => lesson.WithNoise("white", random.Scale(0.03, 0.15), 0, random) with { Weight = lesson.Weight / 4 }))
            .Concat(Enumerable.Range(0, 400).Select(_ => Synthetic.Heart(15, random) with { Weight = 0.5 }))
            .Concat(Enumerable.Range(0, Question == Question.TWave ? 150 : 0).Select(_ => Synthetic.LongQt(random)))
            .Concat(Question == Question.PWave ? Fibrillating(random) : []);
    }

    protected override Answer? Answer(Lesson lesson, double ms, int offsetMs, int[] inputs)
    {
        if (lesson.ConditionAt(ms) == Condition.AtrialFibrillation)
        {
            return Fitting.Answer.Chance(0, null, null);
        }

        if (lesson.BeatNear(ms, 120) is not TrueBeat beat)
        {
            return null;
        }

        // The labelled points, from the point being weighed.
        double shift = beat.RMs - ms - offsetMs;
        return Question switch
        {
            Question.QrsOnset => beat.QrsOnset is double onset ? Fitting.Answer.Correction(-(onset + shift)) : null,
            Question.QrsEnd => beat.QrsEnd is double end ? Fitting.Answer.Correction(end + shift) : null,
            Question.TWave => beat.TEnd is double tEnd ? LastSlope(tEnd + shift) : null,
            _ => beat.LacksP ? Fitting.Answer.Chance(0, null, null)
                : beat is { POnset: double pOnset, PEnd: double pEnd } ? Hump(pOnset + shift, pEnd + shift, inputs) : null,
        };
    }

    /// <summary>Strips of atrial fibrillation add many more people with no P wave.</summary>
    private static IEnumerable<Lesson> Fibrillating(Random random) =>
        Vary(Databases.Strips.Where(strip => strip.ConditionAt(0) == Condition.AtrialFibrillation), 8, strip => strip.CutAnywhere(10_000, random).Stretch(random.Scale(0.9, 1.3), 1));

    /// <summary>A T wave ends some 15 ms after its last slope has halved.</summary>
    private static Answer LastSlope(double endMs) =>
        Fitting.Answer.Chance(Math.Exp(-Math.Pow((endMs - 15) / 55, 4)), Math.Abs(endMs - 15) < 85 ? endMs : null);

    private static Answer Hump(double onsetMs, double endMs, int[] inputs) =>
        onsetMs < -8 && endMs > 0 ? Fitting.Answer.Chance(1, onsetMs + inputs[1], endMs - inputs[2]) : Fitting.Answer.Chance(0, null, null);
}
