using EcgEdge.Signal;
using EcgEdge.Testing;

namespace EcgEdge.Training.Lessons;

/// <summary>Makes new lessons from old ones, with the labels kept true.</summary>
internal static class Alterations
{
    private const int SampleMs = EcgAnalyzer.SampleMs;

    public static double Between(this Random random, double low, double high) => double.Lerp(low, high, random.NextDouble());

    /// <summary>A value whose logarithm is spread evenly.</summary>
    public static double Scale(this Random random, double low, double high) => Math.Exp(random.Between(Math.Log(low), Math.Log(high)));

    public static Lesson Cut(this Lesson lesson, double fromMs, double lengthMs)
    {
        int first = (int)Math.Max(fromMs / SampleMs, 0), count = Math.Min((int)(lengthMs / SampleMs), lesson.Microvolts.Length - first);
        double start = first * SampleMs, end = start + count * SampleMs;
        return lesson with
        {
            Microvolts = lesson.Microvolts[first..(first + count)],
            Beats = [.. lesson.Beats[lesson.FirstBeatFrom(start)..lesson.FirstBeatFrom(end)].Select(beat => beat with { RMs = beat.RMs - start })],
            Changes = [(0, lesson.ConditionAt(start)), .. lesson.Changes.Where(change => change.Ms > start && change.Ms < end).Select(change => (change.Ms - start, change.Condition))],
        };
    }

    public static Lesson CutAnywhere(this Lesson lesson, double lengthMs, Random random) =>
        lesson.Cut(random.Between(0, Math.Max(lesson.Ms - lengthMs, 0)), lengthMs);

    /// <summary>The part of a short lesson that its labelled beats cover.</summary>
    public static Lesson Labelled(this Lesson lesson) => lesson.Cut(lesson.Beats[0].RMs - 300, lesson.Beats[^1].RMs - lesson.Beats[0].RMs + 650);

    /// <summary>Plays a lesson slower (a factor over 1) or faster, and scales it.</summary>
    public static Lesson Stretch(this Lesson lesson, double factor, double gain)
    {
        int[] source = lesson.Microvolts, result = new int[(int)((source.Length - 3) * factor)];
        for (int i = 0; i < result.Length; i++)
        {
            // Catmull and Rom's cubic through four neighbours.
            int k = (int)(i / factor);
            double t = i / factor - k, a = source[Math.Max(k - 1, 0)], b = source[k], c = source[k + 1], d = source[k + 2];
            result[i] = (int)Math.Round(gain * (b + t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a))) / 2));
        }

        return lesson with
        {
            Microvolts = result,
            Beats = Array.ConvertAll(lesson.Beats, beat => beat with
            {
                RMs = beat.RMs * factor,
                POnset = beat.POnset * factor,
                PEnd = beat.PEnd * factor,
                QrsOnset = beat.QrsOnset * factor,
                QrsEnd = beat.QrsEnd * factor,
                TEnd = beat.TEnd * factor,
            }),
            Changes = Array.ConvertAll(lesson.Changes, change => (change.Ms * factor, change.Condition)),
        };
    }

    /// <summary>Goes on with another lesson, from the level at which this one ends.</summary>
    public static Lesson Then(this Lesson first, Lesson second) => second with
    {
        HeldOut = first.HeldOut || second.HeldOut,
        Microvolts = [.. first.Microvolts, .. second.Microvolts.Select(value => value - second.Microvolts[0] + first.Microvolts[^1])],
        Beats = [.. first.Beats, .. second.Beats.Select(beat => beat with { RMs = beat.RMs + first.Ms })],
        Changes = [.. first.Changes, .. second.Changes.Select(change => (change.Ms + first.Ms, change.Condition))],
    };

    /// <summary>Changes each sample, given its time and its value.</summary>
    public static Lesson Map(this Lesson lesson, Func<double, double, double> change) =>
        lesson with { Microvolts = [.. lesson.Microvolts.Select((value, i) => (int)Math.Round(change(i * (double)SampleMs, value)))] };

    /// <summary>The median size of a lesson's QRS, from peak to peak.</summary>
    public static double QrsMicrovolts(this Lesson lesson)
    {
        double[] sizes = [.. lesson.Microvolts.Chunk(400).SelectMany(second => (double[])[second.Chunk(40).Max(part => part.Max() - part.Min())]).Order()];
        return Math.Max(sizes[sizes.Length / 2], 100);
    }

    /// <summary>Adds noise (white, jolts, or a record of the noise stress database) from a time on, with its RMS as a share of the QRS.</summary>
    public static Lesson WithNoise(this Lesson lesson, string kind, double share, double fromMs, Random random)
    {
        double rms = share * lesson.QrsMicrovolts();
        if (kind == "white")
        {
            return lesson.Map((ms, value) => ms < fromMs ? value : value + rms * random.Gaussian());
        }

        // Recorded noise is played at many speeds, so that the fit does not learn one person's movements.
        int[] part = kind == "jolts" ? Synthetic.Jolts(lesson.Ms, random) : Databases.Noise(kind).CutAnywhere(2 * lesson.Ms + 100, random).Stretch(random.Scale(0.55, 1.1), 1).Microvolts;
        int first = (int)(fromMs / SampleMs);
        double spread = Math.Sqrt(part.Chunk(250).Average(second => second.Average(value => (double)value * value) - Math.Pow(second.Average(), 2)));
        double gain = (random.Next(2) * 2 - 1) * rms / spread;
        return lesson.Map((ms, value) => ms < fromMs ? value : value + gain * (part[(int)(ms / SampleMs)] - part[first]));
    }

    /// <summary>Lets the amplitude jump every few seconds, as when an electrode shifts.</summary>
    public static Lesson WithGainSteps(this Lesson lesson, Random random)
    {
        double gain = 1, nextMs = 0, level = 0, last = lesson.Microvolts[0];
        return lesson.Map((ms, value) =>
        {
            if (ms >= nextMs)
            {
                gain = gain < 1 ? random.Between(1, 1.2) : random.Scale(0.14, 0.6);
                nextMs = ms + random.Between(6000, 14000);
            }

            level += gain * (value - last) - level / 1000;
            last = value;
            return level;
        });
    }

    /// <summary>Adds spikes and steps every few seconds, as from static and loose wires.</summary>
    public static Lesson WithSpikes(this Lesson lesson, Random random)
    {
        double nextMs = random.Between(500, 6000), height = 0, decay = 0;
        return lesson.Map((ms, value) =>
        {
            height *= decay;
            if (ms >= nextMs)
            {
                decay = random.Next(4) switch { 0 => 0.98, 1 => 0.5, _ => 0 };
                height = (random.Next(2) * 2 - 1) * random.Scale(500, 25000);
                nextMs = ms + random.Between(2000, 7000);
            }

            return value + height;
        });
    }

    /// <summary>Opens with a second or two of large swings in place of the ECG, as when electrodes are put on.</summary>
    public static Lesson WithLoudStart(this Lesson lesson, Random random)
    {
        double endMs = random.Between(500, 2500), gain = random.Scale(2, 25);
        int[] jolts = Synthetic.Jolts(endMs, random);
        int last = (int)endMs / SampleMs;
        return lesson.Map((ms, value) => ms < endMs ? lesson.Microvolts[last] + gain * (jolts[(int)ms / SampleMs] - jolts[last]) : value) with
        {
            Beats = lesson.Beats[lesson.FirstBeatFrom(endMs)..],
        };
    }

    public static Lesson WithHum(this Lesson lesson, double microvolts, Random random)
    {
        double hz = 50 + 10 * random.Next(2);
        return lesson.Map((ms, value) => value + microvolts * double.SinPi(2 * hz * ms / 1000));
    }

    /// <summary>Takes runs of beats out and leaves their P waves, as in a heart block.</summary>
    public static Lesson WithBlockedBeats(this Lesson lesson, Random random)
    {
        int[] samples = [.. lesson.Microvolts];
        var kept = new List<TrueBeat>();
        int toBlock = 0;
        for (int i = 0; i < lesson.Beats.Length; i++)
        {
            toBlock = toBlock == 0 && i > 8 && random.Next(10) == 0 ? random.Next(1, 10) : toBlock;
            if (toBlock == 0 || i + 1 == lesson.Beats.Length)
            {
                kept.Add(lesson.Beats[i]);
                continue;
            }

            toBlock--;
            double rMs = lesson.Beats[i].RMs;
            int first = (int)(rMs - 72) / SampleMs, last = (int)(rMs + Math.Min(0.65 * (lesson.Beats[i + 1].RMs - rMs), 560)) / SampleMs;
            for (int k = first; k < last; k++)
            {
                samples[k] = (int)(double.Lerp(lesson.Microvolts[first], lesson.Microvolts[last], (k - first) / (double)(last - first)) + 5 * random.Gaussian());
            }
        }

        return lesson with { Microvolts = samples, Beats = [.. kept] };
    }

    /// <summary>Adds a peaked T wave about as tall as the QRS to each beat.</summary>
    public static Lesson WithTallT(this Lesson lesson, Random random)
    {
        double height = (random.Next(2) * 2 - 1) * random.Between(0.5, 1.3) * lesson.QrsMicrovolts();
        double delayMs = random.Between(200, 340), widthMs = random.Between(24, 50);
        return lesson.Map((ms, value) =>
        {
            int next = lesson.FirstBeatFrom(ms);
            return value + lesson.Beats[Math.Max(next - 2, 0)..next].Sum(beat => height * Math.Exp(-Math.Pow((ms - beat.RMs - delayMs) / widthMs, 2) / 2));
        });
    }
}
