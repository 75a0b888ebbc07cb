using System;
using System.Linq;
using CsCheck;
using EcgEdge.Signal;
using EcgEdge.Testing;

namespace EcgEdge.Overflow.Tests;

public sealed class AnyInputTests
{
    private static readonly int[] Heart = [.. Enumerable.Range(0, 5000).Select(index => (int)(1000 * Signals.Heart(index, 200)) + index * index % 7)];

    [Fact]
    public void No_input_overflows_throws_or_breaks_what_the_results_promise() =>
        ForSeeds(Gen.Select(Signals.Any.Array[1, 3], Gen.OneOf(0, 1, 40, 600, int.MaxValue), Gen.OneOf(0, 50, 60), Gen.Bool), 1500, (parts, gap, mainsHz, isoelectric) =>
        {
            var analyzer = new EcgAnalyzer(new AnalysisSettings { MainsHz = mainsHz, StAgainstIsoelectric = isoelectric }, new Witness(), 2);
            foreach (int[] part in parts)
            {
                analyzer.Push([part, [.. Enumerable.Reverse(part)]], part.Length);
                analyzer.Skip(gap);
            }

            analyzer.Finish();
            Assert.Equal(4 * parts.Sum(part => (long)part.Length + gap), analyzer.TimeMs);
        });

    [Fact]
    public void Block_size_never_changes_a_result() =>
        ForSeeds(Gen.Select(Signals.Any, Gen.Int[1, 15], Gen.Int[17, 700], Gen.Bool), 150, (signal, small, large, heartFirst) =>
        {
            int[] samples = heartFirst ? [.. Heart, .. signal] : signal;
            Witness whole = Run(samples, samples.Length);
            Assert.Equal(whole.Lines, Run(samples, small).Lines);
            Assert.Equal(whole.Lines, Run(samples, large).Lines);
            Assert.True(!heartFirst || whole.Beats.Count >= 24);
        });

    [Fact]
    public void Samples_in_range_give_the_same_results_as_shorts_in_frames_or_in_any_other_blocks() =>
        ForSeeds(Gen.Select(Signals.Any, Gen.OneOf(16, 16, 7, 40), Gen.OneOf(0, 16, 21), Gen.Int[0, 15]), 150, (signal, blockSize, firstBlock, cut) =>
        {
            int[] samples = [.. Heart.Concat(signal).SkipLast(cut).Select(value => Math.Clamp(value, -32_000, 32_000))];
            Witness witness = new();
            var analyzer = new EcgAnalyzer(new AnalysisSettings(), witness);
            analyzer.Push(samples, firstBlock);
            foreach (short[] block in samples.Skip(firstBlock).Select(value => (short)value).Chunk(blockSize))
            {
                analyzer.PushInRange(block);
            }

            analyzer.Finish();
            Assert.Equal(Run(samples, samples.Length).Lines, witness.Lines);
            Assert.True(witness.Beats.Count >= 24);
        });

    [Fact]
    public void Results_after_200_days_are_those_of_the_first_day()
    {
        Witness late = new();
        var analyzer = new EcgAnalyzer(new AnalysisSettings(), late);
        analyzer.Skip(int.MaxValue);
        analyzer.Skip(int.MaxValue - 2000);
        long startMs = analyzer.TimeMs;
        analyzer.Push(Heart, Heart.Length);
        analyzer.Finish();

        Assert.Equal(25, late.Beats.Count);
        Assert.Equal(Run(Heart, 16).Beats.Select(beat => (beat.RMs, beat.RrMs, beat.QtMs)), late.Beats.Select(beat => (beat.RMs - startMs, beat.RrMs, beat.QtMs)));
    }

    [Fact]
    public void A_gap_keeps_time_and_makes_neither_an_interval_nor_asystole()
    {
        Witness witness = new();
        var analyzer = new EcgAnalyzer(new AnalysisSettings(), witness);
        analyzer.Push(Heart, Heart.Length);
        analyzer.Skip(2500);
        Assert.Equal((25, Measurement.None), (witness.Beats.Count, analyzer.HeartRateBpm));
        analyzer.Push(Heart, Heart.Length);

        Assert.Equal((30_000 + 55 * 4, Measurement.None), (witness.Beats[25].RMs, witness.Beats[25].RrMs));
        Assert.Equal(75, analyzer.HeartRateBpm);
        Assert.Empty(witness.Episodes);
    }

    [Fact]
    public void A_heart_that_stopped_during_a_gap_is_asystole_once_the_signal_is_back()
    {
        Witness witness = new();
        var analyzer = new EcgAnalyzer(new AnalysisSettings(), witness);
        var random = new Random(1);
        analyzer.Push(Heart, Heart.Length);
        analyzer.Skip(2500);
        analyzer.Push([.. Enumerable.Range(0, 2500).Select(_ => random.Next(-8, 9))], 2500);

        Assert.InRange(Assert.Single(witness.Episodes, episode => episode.Kind == EpisodeKind.Asystole).RaisedMs, 34_000, 35_000);
    }

    [Fact]
    public void Nothing_is_allocated_after_the_constructor() =>
        ForSeeds(Gen.Select(Signals.Any, Gen.Int[0, 999], Gen.Bool, Gen.Bool), 50, (signal, gap, isoelectric, measureSt) => Assert.Equal(0, Allocation.Bytes(() =>
        {
            var analyzer = new EcgAnalyzer(new AnalysisSettings { StAgainstIsoelectric = isoelectric, MeasureSt = measureSt }, new Deaf());
            return () =>
            {
                analyzer.Push(Heart, Heart.Length);
                analyzer.Skip(gap);
                analyzer.Push(signal, signal.Length);
                analyzer.Finish();
            };
        })));

    /// <summary>Tries the same cases in every run, and names the one that fails.</summary>
    private static void ForSeeds<T1, T2, T3, T4>(Gen<(T1, T2, T3, T4)> cases, int count, Action<T1, T2, T3, T4> check) =>
        Assert.All(Enumerable.Range(1, count), seed =>
        {
            (T1 first, T2 second, T3 third, T4 fourth) = cases.Generate(new PCG(1, (ulong)seed), null, out _);
            check(first, second, third, fourth);
        });

    private static Witness Run(int[] samples, int blockSize)
    {
        Witness witness = new();
        var analyzer = new EcgAnalyzer(new AnalysisSettings(), witness);
        foreach (int[] block in samples.Chunk(blockSize))
        {
            analyzer.Push(block, block.Length);
        }

        analyzer.Finish();
        return witness;
    }

    private sealed class Deaf : IAnalysisSink
    {
        public void OnBeat(Beat beat)
        {
        }

        public void OnEpisode(Episode episode)
        {
        }
    }
}
