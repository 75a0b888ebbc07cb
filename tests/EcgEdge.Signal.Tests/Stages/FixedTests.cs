namespace EcgEdge.Signal.Tests.Stages;

public sealed class FixedTests
{
    /// <summary>Every small value, then steps of about 0.1% and the neighbours of each power of two.</summary>
    private static IEnumerable<long> Values(int bits) =>
        Enumerable.Range(1, 70_000).Select(value => (long)value)
            .Concat(Enumerable.Range(0, bits * 700).Select(step => (long)Math.Pow(2, step / 700.0)))
            .Concat(Enumerable.Range(2, bits - 2).SelectMany(bit => (long[])[(1L << bit) - 1, 1L << bit, (2L << bit) - 1]));

    [Fact]
    public void The_logarithm_is_within_4_in_64_of_an_octave() =>
        Assert.All(Values(31), value => Assert.Equal(64 * Math.Log2(value), Fixed.Log((int)value), 4.0));

    [Fact]
    public void The_square_root_is_exact_and_rounded_down() =>
        Assert.All(Values(60), value =>
        {
            long root = Fixed.Sqrt(value);
            Assert.InRange(value, root * root, (root + 1) * (root + 1) - 1);
        });

    [Fact]
    public void The_cube_root_is_exact_from_a_guess_on_either_side() =>
        Assert.All(Values(44).Where(value => value > 100), value =>
        {
            long root = Fixed.Cbrt(value, (int)(Math.Cbrt(value) * (value % 2 == 0 ? 0.6 : 1.9)));
            Assert.InRange(value, root * root * root, (root + 1) * (root + 1) * (root + 1) - 1);
        });
}
