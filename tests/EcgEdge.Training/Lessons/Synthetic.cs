using EcgEdge.Bench.Synthesis;

namespace EcgEdge.Training.Lessons;

/// <summary>Lessons for what the databases hardly hold: very slow and very fast rates, a very long QT, noise alone.</summary>
internal static class Synthetic
{
    public static Lesson Heart(double seconds, Random random)
    {
        double bpm = random.Scale(28, 260);
        var scene = new Scene(seconds)
        {
            HeartRateBpm = bpm,
            Template = random.Next(3) == 0 ? Template.Infarct : Template.Normal,
            QtcMs = Math.Min(random.Between(340, bpm < 90 ? 680 : 450), 700 * Math.Sqrt(bpm / 60)),
            StMicrovolts = random.Next(2) * random.Between(-300, 300),
            PvcPercent = bpm < 120 && random.Next(3) == 0 ? 15 : 0,
            PacPercent = bpm < 120 && random.Next(4) == 0 ? 10 : 0,
            NoiseMicrovolts = random.Scale(1, 30),
        };
        var recording = new SyntheticRecording(new Scenario(scene), seed: random.Next());
        TrueBeat[] beats = [.. recording.Beats.Select(beat => new TrueBeat(beat.Qrs.PeakMs, beat.Class)
        {
            POnset = beat.P?.OnsetMs - beat.Qrs.PeakMs,
            PEnd = beat.P?.EndMs - beat.Qrs.PeakMs,
            LacksP = beat.P is null,
            QrsOnset = beat.Qrs.OnsetMs - beat.Qrs.PeakMs,
            QrsEnd = beat.Qrs.EndMs - beat.Qrs.PeakMs,
            TEnd = beat.T.EndMs - beat.Qrs.PeakMs,
        })];
        return new Lesson("synthetic/heart", false, Databases.Samples(recording), beats, [(0, Condition.Plain)]);
    }

    /// <summary>A few seconds of sinus rhythm, then ventricular tachycardia or fibrillation.</summary>
    public static Lesson Ventricular(Random random)
    {
        bool fibrillation = random.Next(2) == 0;
        var scenario = new Scenario(
            new Scene(10),
            new Scene(20) { Rhythm = fibrillation ? Rhythm.Vf : Rhythm.Vt, HeartRateBpm = random.Between(130, 230) });
        int[] samples = Databases.Samples(new SyntheticRecording(scenario, seed: random.Next()));
        return new Lesson("synthetic/ventricular", false, samples, [], [(0, Condition.Plain), (10_000, fibrillation ? Condition.Fibrillation : Condition.Tachycardia)]);
    }

    /// <summary>A lesson whose ECG gives way to noise at some time, or never starts.</summary>
    public static Lesson NoiseAfter(Lesson lesson, Random random)
    {
        double fromMs = random.Next(2) * lesson.Ms / 3;
        string[] kinds = ["em", "em", "ma", "bw", "white", "white"];
        Lesson noisy = lesson.WithNoise(kinds[random.Next(kinds.Length)], random.Scale(0.03, 1.5), fromMs, random);
        int held = lesson.Microvolts[(int)fromMs / 4];
        double pole = random.Next(3) == 0 ? random.Between(0.5, 0.98) : 0, smooth = 0;
        return noisy.Map((ms, value) => ms < fromMs ? value : held + (smooth = pole * smooth + Math.Sqrt(1 - pole * pole) * (value - lesson.Microvolts[(int)ms / 4]))) with
        {
            Name = "synthetic/noise",
            Beats = lesson.Beats[..lesson.FirstBeatFrom(fromMs + 20)],
            Changes = [(0, Condition.Unknown), (fromMs, Condition.Noise)],
        };
    }
}
