using System;
using System.Linq;
using CsCheck;
using EcgEdge.Signal;

namespace EcgEdge.Overflow.Tests;

/// <summary>Generates inputs from the likely to the absurd, strung together in pieces.</summary>
internal static class Signals
{
    private static readonly Gen<int> Size = Gen.OneOf(0, 3, 60, 300, 1000, 4000, 20_000, 32_000, 100_000, int.MaxValue);

    private static readonly Gen<int[]> Piece = Gen.Select(Gen.Int[0, 8], Gen.Int[1, 5000], Size, Gen.Int[2, 400], Gen.Int[0, int.MaxValue], Make);

    public static Gen<int[]> Any { get; } = Piece.Array[1, 8].Select(pieces => pieces.SelectMany(piece => piece).ToArray());

    /// <summary>A plain heart, with P, QRS and T, that beats every so many samples.</summary>
    public static double Heart(int index, int period)
    {
        double Bump(double at, double width) => Math.Exp(-Math.Pow((index % period - at) / width, 2) / 2);
        return 0.12 * Bump(15, 5) + Bump(55, 2.5) - 0.25 * Bump(62, 2.5) + 0.3 * Bump(55 + period / 3.2, 10);
    }

    private static int[] Make(int kind, int length, int size, int period, int seed)
    {
        var random = new Random(seed);
        double Noise() => 2 * random.NextDouble() - 1;
        double held = 0;
        return [.. Enumerable.Range(0, length).Select(index => kind == 0 && random.Next(period) < 8 ? EcgAnalyzer.MissingSample : (int)Math.Clamp(
            size * kind switch
            {
                1 => Noise(),
                2 => double.SinPi(2.0 * index / (period / 8.0 + 2)),
                3 => index / (period / 8 + 1) % 2 * 2 - 1,
                4 => index % period < 6 ? 1 : -1,
                5 => held = random.Next(period / 8 + 1) == 0 ? Math.Sign(Noise()) : held,
                6 => 2 * Heart(index, period + 70) - 1,
                _ => Heart(index, period + 70) + 0.01 * Noise(),
            },
            -int.MaxValue,
            int.MaxValue))];
    }
}
