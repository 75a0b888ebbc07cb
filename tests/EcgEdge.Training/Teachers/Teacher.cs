using EcgEdge.Signal;
using EcgEdge.Signal.Networks;
using EcgEdge.Training.Fitting;
using EcgEdge.Training.Lessons;

namespace EcgEdge.Training.Teachers;

/// <summary>Knows which lessons a network learns from, and the right answer to each question that the firmware asks in them.</summary>
internal abstract class Teacher(Question question, Layout layout)
{
    public Question Question => question;

    public Layout Layout => layout;

    /// <summary>Runs the firmware, with the networks it has now, over every lesson.</summary>
    public Example[] Collect() =>
        [.. Lessons(new Random(1)).AsParallel().AsOrdered().SelectMany(lesson =>
        {
            var pupil = new Pupil(this, lesson);
            var analyzer = new EcgAnalyzer(new AnalysisSettings(), pupil);
            analyzer.Evidence.Tap = pupil;
            analyzer.Push(lesson.Microvolts, lesson.Microvolts.Length);
            analyzer.Finish();
            return pupil.Examples;
        })];

    /// <summary>Makes several lessons from each of some others.</summary>
    protected static IEnumerable<Lesson> Vary(IEnumerable<Lesson> lessons, int times, Func<Lesson, Lesson> alter) =>
        lessons.SelectMany(lesson => Enumerable.Repeat(lesson, times)).Select(alter);

    /// <summary>The databases hold few people in ventricular tachycardia, and many with ventricular beats to make one of.</summary>
    protected static IEnumerable<Lesson> Tachycardias(int times, Random random) =>
        Vary(Databases.MitBih.Concat(Databases.QtBeats).Where(lesson => lesson.Beats.Count(beat => beat.Class == BeatClass.Ventricular) > 10), times, lesson => Synthetic.TachycardiaFrom(lesson, random))
            .Concat(Enumerable.Range(0, 15 * times).Select(_ => Synthetic.Ventricular(random)));

    protected abstract IEnumerable<Lesson> Lessons(Random random);

    /// <returns>Null where the lesson does not know.</returns>
    protected abstract Answer? Answer(Lesson lesson, double ms, int offsetMs, int[] inputs);

    private sealed class Pupil(Teacher teacher, Lesson lesson) : IEvidenceTap, IAnalysisSink
    {
        public List<Example> Examples { get; } = [];

        public void OnQuestion(Question question, long sample, int offsetMs, int[] inputs)
        {
            if (question == teacher.Question && teacher.Answer(lesson, sample * EcgAnalyzer.SampleMs, offsetMs, inputs) is Answer answer)
            {
                Examples.Add(new Example(inputs[..teacher.Layout.Inputs], answer with { Weight = answer.Weight * lesson.Weight }, lesson.HeldOut));
            }
        }

        public void OnBeat(Beat beat)
        {
        }

        public void OnEpisode(Episode episode)
        {
        }
    }
}
