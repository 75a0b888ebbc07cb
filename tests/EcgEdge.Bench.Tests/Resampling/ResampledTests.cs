using EcgEdge.Bench.Resampling;
using EcgEdge.Records;

namespace EcgEdge.Bench.Tests.Resampling;

public sealed class ResampledTests
{
    public static TheoryData<double> Rates => [100, 128, 130, 200, 249.97, 360, 500, 512.508, 720, 1000, 4096, 8000];

    [Theory]
    [MemberData(nameof(Rates))]
    public void A_sine_in_the_pass_band_keeps_its_height_and_its_time(double rateHz)
    {
        double hz = 0.39 * Math.Min(rateHz, 250);
        float[] output = To250(Sine(hz, rateHz, 60), rateHz);
        float[] expected = Sine(hz, 250, 60);

        // A shift of 4 microseconds would be an error of 1 µV at the lowest of these frequencies.
        Assert.InRange(Enumerable.Range(50, 14_900).Max(index => Math.Abs(output[index] - expected[index])), 0, 1.5);
    }

    [Theory]
    [InlineData(360, 150)]
    [InlineData(1000, 240)]
    [InlineData(8000, 3010)]
    public void What_would_fold_into_the_pass_band_is_60_dB_down(double rateHz, double hz) =>
        Assert.InRange(To250(Sine(hz, rateHz, 2), rateHz)[50..^50].Max(Math.Abs), 0, 1);

    [Theory]
    [MemberData(nameof(Rates))]
    public void A_constant_comes_out_exactly_from_the_first_sample_to_the_last(double rateHz) =>
        Assert.All(To250([.. Enumerable.Repeat(25_000.1f, 9000)], rateHz), sample => Assert.Equal(25_000.1f, sample));

    [Theory]
    [MemberData(nameof(Rates))]
    public void The_length_is_known_beforehand_however_short(double rateHz) =>
        Assert.All([0, 1, 2, 7, 8191, 8192, 8193, 20_000], length =>
        {
            using var resampled = new Resampled(new MemoryRecording(new float[length], rateHz), 250);
            Assert.Equal((long)Math.Ceiling(length * 250 / rateHz), resampled.Length);
            Assert.Equal(resampled.Length, resampled.ReadToEnd().Length);
        });

    [Fact]
    public void A_missing_sample_costs_only_the_outputs_beside_it()
    {
        float[] input = Sine(5, 360, 4);
        float[] whole = To250(input, 360);
        input[722] = float.NaN;
        float[] output = To250(input, 360);

        // Input 722 is at output 501.4. Output 501 lies between inputs 721 and 722, and 502 between 722 and 723.
        Assert.Equal([501, 502], Enumerable.Range(0, output.Length).Where(index => float.IsNaN(output[index])));
        Assert.InRange(output.Zip(whole, (a, b) => Math.Abs(a - b)).Where(float.IsFinite).Max(), 0, 1);
    }

    [Fact]
    public void The_size_of_the_reads_on_either_side_changes_nothing()
    {
        float[] input = Sine(17, 512.508, 40);
        Array.Fill(input, float.NaN, 8100, 200);
        using var resampled = new Resampled(new Trickle(new MemoryRecording(input, 512.508)), 250);

        Assert.Equal(To250(input, 512.508), new Trickle(resampled).ReadToEnd());
    }

    [Fact]
    public void The_vector_sum_has_the_bits_of_a_plain_sum_in_eight_lanes()
    {
        var random = new Random(1);
        float[] input = [.. Enumerable.Range(0, 2000).Select(_ => (float)(random.NextDouble() * 4000))];
        var kernel = new SincKernel(36, 25);
        float[] output = To250(input, 360);
        for (int index = 20; index < 1300; index++)
        {
            (int centre, int phase) = Math.DivRem(index * 36, 25);
            float[] lanes = new float[8];
            for (int tap = 0; tap < kernel.Taps; tap++)
            {
                lanes[tap % 8] += (input[centre - kernel.Centre + tap] - input[centre]) * kernel.Weights[phase * kernel.Taps + tap];
            }

            float Pair(int lane) => lanes[lane] + lanes[lane + 4];
            Assert.Equal(input[centre] + (Pair(0) + Pair(2) + (Pair(1) + Pair(3))), output[index]);
        }
    }

    private static float[] Sine(double hz, double rateHz, int seconds) =>
        [.. Enumerable.Range(0, (int)(seconds * rateHz)).Select(index => (float)(1000 * Math.Sin(2 * Math.PI * hz * index / rateHz)))];

    private static float[] To250(float[] samples, double rateHz)
    {
        using var resampled = new Resampled(new MemoryRecording(samples, rateHz), 250);
        return resampled.ReadToEnd();
    }

    private sealed class Trickle(Recording source) : Recording(source.Name, source.Lead, source.RateHz, source.Length)
    {
        private int _reads;

        public override int Read(Span<float> microvolts) => source.Read(microvolts[..Math.Min(microvolts.Length, 1 + _reads++ % 13)]);
    }
}
