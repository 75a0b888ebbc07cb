using EcgEdge.Bench.Denoising;
using EcgEdge.Bench.Synthesis;
using EcgEdge.Records;

namespace EcgEdge.Bench.Tests.Denoising;

public sealed class DenoisingTests
{
    public static TheoryData<string> WaveletNames => [.. Wavelets.Names];

    [Theory]
    [MemberData(nameof(WaveletNames))]
    public void Each_wavelet_rebuilds_what_it_took_apart_and_keeps_white_noise_at_its_size(string wavelet)
    {
        var interference = new Interference(1, 1000);
        double[] noise = [.. Enumerable.Range(0, 20_001).Select(_ => interference.White())];
        var transform = new WaveletTransform(wavelet);
        double[][] bands = transform.Decompose(noise, 4);

        Assert.Equal(noise, transform.Rebuild(bands), (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.All(bands, band => Assert.Equal(1, NoiseLevel.Of(band), 0.1));
    }

    [Theory]
    [InlineData(1000, 40, 0.5)]
    [InlineData(1000, 80, 0.0034)]
    [InlineData(8000, 10, 1)]
    [InlineData(8000, 0.5, 0.5)]
    [InlineData(8000, 0.25, 0.0039)]
    public void The_band_pass_has_Butterworths_gain_squared_and_no_delay(double rateHz, double hz, double gain)
    {
        double[] sine = Sine(hz, rateHz, 40);
        double[] filtered = Butterworth.LowPass(Butterworth.HighPass(sine, 0.5, rateHz), 40, rateHz);

        Assert.All(Enumerable.Range((int)(18 * rateHz), (int)(4 * rateHz)), index => Assert.Equal(gain * sine[index], filtered[index], 0.0002));
    }

    [Theory]
    [InlineData(false, 7.84)]
    [InlineData(true, 3.65)]
    public void The_best_wavelet_beats_the_published_error(bool infarct, double published) => Assert.InRange(
        new WaveletComparison(infarct ? Template.Infarct : Template.Normal).ErrorPercent(samples => new WaveletDenoiser("sym4", 6).Clean(samples, WaveletComparison.RateHz)),
        0,
        published);

    [Fact]
    public void Every_method_and_rule_takes_away_a_third_of_the_error_or_more()
    {
        var comparison = new WaveletComparison(Template.Normal);
        double untreated = comparison.ErrorPercent(samples => samples);
        Func<double[], double[]>[] methods =
        [
            ModeDenoiser.Clean,
            samples => Butterworth.LowPass(samples, 40, WaveletComparison.RateHz),
            samples => new WaveletDenoiser(Soft: true).Clean(samples, WaveletComparison.RateHz),
            samples => new WaveletDenoiser(PerLevel: true).Clean(samples, WaveletComparison.RateHz),
        ];
        double[] errors = [.. methods.Select(method => comparison.ErrorPercent(method))];

        Assert.All(errors, error => Assert.InRange(error, 0, untreated * 2 / 3));
        Assert.Equal(errors.Length, errors.Distinct().Count());
    }

    [Fact]
    public void Two_tones_come_apart_into_modes_whose_Hilbert_spectrum_has_their_frequencies_and_heights()
    {
        double[] tones = [.. Sine(40, 1000, 4).Zip(Sine(5, 1000, 4), (fast, slow) => fast + 3 * slow)];
        List<double[]> modes = EmpiricalModes.Of(tones, 5);
        var strong = HilbertSpectrum.Of(tones, 1000).Where(point => point is { Seconds: > 1 and < 3, Height: > 0.5 }).ToList();

        Assert.Equal(tones, tones.Select((_, index) => modes.Sum(mode => mode[index])), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal([(40, 1), (5, 3)], strong.Select(point => (Math.Round(point.Hz), Math.Round(point.Height))).Distinct());
    }

    [Fact]
    public void Blocks_join_without_a_seam_and_a_missing_sample_stays_missing()
    {
        double[] sine = Sine(7, 200, 150);
        float[] input = [.. sine.Select(value => (float)(5000 + 1000 * value))];
        input[100] = float.NaN;
        float[] output = new Denoised(new MemoryRecording(input, 200), 0.5, samples => samples).ReadToEnd();

        Assert.Equal(input.Length, output.Length);
        Assert.Equal([100], Enumerable.Range(0, output.Length).Where(index => float.IsNaN(output[index])));
        Assert.InRange(Enumerable.Range(2000, 26_000).Max(index => Math.Abs(output[index] - 1000 * sine[index])), 0, 0.1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void A_recording_shorter_than_any_filter_is_cleaned_too(int length)
    {
        float[] Clean(Func<double[], double[]> method) => new Denoised(new MemoryRecording([.. Enumerable.Repeat(9f, length)], 100), 0.5, method).ReadToEnd();

        Assert.Equal(new float[length], Clean(ModeDenoiser.Clean));
        Assert.Equal(new float[length], Clean(samples => new WaveletDenoiser("dmey", 6).Clean(samples, 100)));
    }

    private static double[] Sine(double hz, double rateHz, int seconds) =>
        [.. Enumerable.Range(0, (int)(seconds * rateHz)).Select(index => double.SinPi(2 * hz * index / rateHz))];
}
