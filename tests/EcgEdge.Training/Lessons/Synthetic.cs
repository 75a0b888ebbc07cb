using EcgEdge.Bench.Synthesis;
using EcgEdge.Signal;
using EcgEdge.Testing;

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

        // Half of the hearts come to their rate from a resting one.
        return Play(random.Next(2) == 0 ? new Scenario(scene) : new Scenario(scene with { Seconds = seconds / 2, HeartRateBpm = 70, QtcMs = 410 }, scene), random);
    }

    public static Lesson LongQt(Random random)
    {
        double bpm = random.Between(38, 70);
        var scene = new Scene(20)
        {
            HeartRateBpm = bpm,
            QtcMs = random.Between(520, 715) * Math.Sqrt(bpm / 60),
            Template = random.Next(3) == 0 ? Template.Infarct : Template.Normal,
            NoiseMicrovolts = random.Scale(2, 20),
        };
        return Play(new Scenario(scene), random).Stretch(1, random.Scale(0.5, 2));
    }

    /// <summary>A few seconds of sinus rhythm, then ventricular tachycardia or fibrillation.</summary>
    public static Lesson Ventricular(Random random)
    {
        bool fibrillation = random.Next(2) == 0;
        var scenario = new Scenario(
            new Scene(10),
            new Scene(40) { Rhythm = fibrillation ? Rhythm.Vf : Rhythm.Vt, HeartRateBpm = random.Between(130, 230) });
        return Play(scenario, random) with { Changes = [(0, Condition.Plain), (10_000, fibrillation ? Condition.Fibrillation : Condition.Tachycardia)] };
    }

    /// <summary>Twenty seconds of a lesson, and then one of its own ventricular beats over and over, at 130 to 240 a minute.</summary>
    public static Lesson TachycardiaFrom(Lesson lesson, Random random)
    {
        const double FromMs = 20_000;
        TrueBeat[] ventricular = Array.FindAll(lesson.Beats, beat => beat.Class == BeatClass.Ventricular && beat.RMs > 1000 && beat.RMs < lesson.Ms - 1000);
        int r = (int)(ventricular[random.Next(ventricular.Length)].RMs / 4);
        double rrMs = 60_000 / random.Between(130, 240), widening = random.Between(1, 1.4), squeeze = Math.Sqrt(700 / rrMs);
        double Wave(double ms)
        {
            int at = (int)Math.Round((ms < 100 ? ms / widening : 100 / widening + (ms - 100) * squeeze) / 4);
            return at is < -25 or > 105 ? 0 : lesson.Microvolts[r + at] - double.Lerp(lesson.Microvolts[r - 25], lesson.Microvolts[r + 105], (at + 25) / 130.0);
        }

        Lesson start = lesson.CutAnywhere(FromMs + 20_000, random);
        TrueBeat[] run = [.. Enumerable.Range(0, (int)(20_000 / rrMs) + 1).Select(i => new TrueBeat(FromMs + 200 + rrMs * (i + random.Between(-0.02, 0.02)), BeatClass.Ventricular))];
        double level = start.Microvolts[(int)FromMs / 4];
        return start.Map((ms, value) => ms < FromMs ? value
            : level + 8 * random.Gaussian() + run.Where(beat => Math.Abs(ms - beat.RMs) < 500).Sum(beat => (1 + 0.08 * Math.Sin(beat.RMs / 700)) * Wave(ms - beat.RMs))) with
        {
            Beats = [.. start.Beats[..start.FirstBeatFrom(FromMs)], .. run],
            Changes = [(0, Condition.Unknown), (FromMs, Condition.Tachycardia)],
        };
    }

    /// <summary>Recorded electrode motion with lopsided bumps on top, as from footsteps. They look much like ventricular beats.</summary>
    public static int[] Jolts(double lengthMs, Random random, double unevenness = 1)
    {
        int[] samples = Databases.Noise("em").CutAnywhere(lengthMs + 100, random).Microvolts;
        double height = (random.Next(2) * 2 - 1) * random.Between(400, 1200) * (2 - unevenness), gapMs = random.Between(350, 1200), widthMs = random.Scale(16, 50);
        double Vary(double low, double high) => Math.Pow(random.Scale(low, high), unevenness);
        for (double ms = 0; ms < lengthMs; ms += gapMs * Vary(0.4, 2))
        {
            double size = height * random.Scale(0.4, 1.8) * (6 * random.NextDouble() < unevenness ? -1 : 1), riseMs = widthMs * Vary(0.5, 2), fallMs = widthMs * Vary(0.5, 3);
            for (int i = Math.Max((int)(ms - 400) / 4, 0); i < Math.Min((ms + 600) / 4, samples.Length); i++)
            {
                samples[i] += (int)(size * Math.Exp(-Math.Pow((4 * i - ms) / (4 * i < ms ? riseMs : fallMs), 2) / 2));
            }
        }

        return samples;
    }

    /// <summary>Jolts alone, as even as footsteps, which a detector will take for a rhythm.</summary>
    public static Lesson Walking(Random random) =>
        new Lesson("synthetic/walking", false, Jolts(90_000, random, random.Between(0.1, 0.7)), [], [(0, Condition.Noise)]).Stretch(random.Scale(0.7, 1.1), random.Scale(0.5, 2));

    /// <summary>A lesson whose ECG gives way to noise at some time, or never starts.</summary>
    public static Lesson NoiseAfter(Lesson lesson, Random random)
    {
        double fromMs = random.Next(2) * lesson.Ms / 3;
        string[] kinds = ["em", "jolts", "ma", "bw", "white", "white"];
        Lesson noisy = lesson.WithNoise(kinds[random.Next(kinds.Length)], random.Scale(0.015, 1.5), fromMs, random);
        int held = lesson.Microvolts[(int)fromMs / 4];
        double pole = random.Next(3) == 0 ? random.Between(0.5, 0.98) : 0, smooth = 0;
        return noisy.Map((ms, value) => ms < fromMs ? value : held + (smooth = pole * smooth + Math.Sqrt(1 - pole * pole) * (value - lesson.Microvolts[(int)ms / 4]))) with
        {
            Name = "synthetic/noise",
            Beats = lesson.Beats[..lesson.FirstBeatFrom(fromMs + 20)],
            Changes = [(0, Condition.Unknown), (fromMs, Condition.Noise)],
        };
    }

    private static Lesson Play(Scenario scenario, Random random)
    {
        var recording = new SyntheticRecording(scenario, seed: random.Next());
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
}
