using EcgEdge.Records;

namespace EcgEdge.Bench.Synthesis;

/// <summary>Plays a scenario as a recording. One seed always gives the same samples.</summary>
internal sealed class SyntheticRecording : Recording
{
    public const double DefaultRateHz = 500;

    private const double VfHz = 5;
    private const double VfMicrovolts = 650;
    private const double AfHz = 6.5;
    private const double AfMicrovolts = 45;

    private readonly Scenario _scenario;
    private readonly int _seed;
    private readonly Interference _interference;
    private readonly IEnumerator<(Scene Scene, double StartMs, double EndMs)> _scenes;
    private readonly IEnumerator<SyntheticBeat> _coming;
    private readonly List<SyntheticBeat> _sounding = [];
    private bool _moreComing;
    private long _position;

    /// <param name="scenario">What to play, such as <see cref="Scenario.Demo"/> or <c>new Scenario(new Scene(60))</c>.</param>
    /// <param name="rateHz">The sample rate.</param>
    /// <param name="seed">Chooses the variation and the noise.</param>
    /// <param name="repeat">Starts the scenario again each time that it ends, for ever.</param>
    /// <param name="name">What to call it.</param>
    public SyntheticRecording(Scenario scenario, double rateHz = DefaultRateHz, int seed = 1, bool repeat = false, string name = "synthetic")
        : base(name, "ECG", rateHz, repeat ? null : (long)Math.Round(scenario.Seconds * rateHz))
    {
        _scenario = scenario;
        _seed = seed;
        _interference = new Interference(seed ^ 0x2545_F491, rateHz);
        _scenes = scenario.Timeline(repeat).GetEnumerator();
        _scenes.MoveNext();
        _coming = SyntheticHeart.Beats(scenario, seed, repeat).GetEnumerator();
        _moreComing = _coming.MoveNext();
    }

    /// <summary>The true beats of one pass through the scenario.</summary>
    public IEnumerable<SyntheticBeat> Beats => SyntheticHeart.Beats(_scenario, _seed);

    public override int Read(Span<float> microvolts)
    {
        int count = (int)Math.Min(microvolts.Length, (Length ?? long.MaxValue) - _position);
        for (int index = 0; index < count; index++)
        {
            microvolts[index] = (float)Sample(_position++ * 1000 / RateHz);
        }

        return count;
    }

    public override void Dispose()
    {
        _scenes.Dispose();
        _coming.Dispose();
        base.Dispose();
    }

    private double Sample(double ms)
    {
        while (ms >= _scenes.Current.EndMs && _scenes.MoveNext())
        {
            // A scene may be shorter than a sample.
        }

        (Scene scene, double startMs, double endMs) = _scenes.Current;
        double seconds = ms / 1000;

        // Fibrillation and drift fade in and out, as a step at either end would look like a beat.
        double Fade(double overMs) => Math.Min(1, Math.Min(ms - startMs, endMs - ms) / overMs);
        double value = Heart(ms) + scene.Rhythm switch
        {
            Rhythm.Vf => VfMicrovolts * Fade(200) * _interference.Fibrillation(VfHz, seconds),
            Rhythm.Af => AfMicrovolts * Fade(200) * _interference.Fibrillation(AfHz, seconds),
            _ => 0,
        };
        value += scene.NoiseMicrovolts == 0 ? 0 : scene.NoiseMicrovolts * _interference.White();
        value += scene.TremorMicrovolts == 0 ? 0 : scene.TremorMicrovolts * _interference.Tremor();
        value += scene.DriftMicrovolts == 0 ? 0 : scene.DriftMicrovolts * Fade(2000) * _interference.Drift(seconds);
        value += scene.MainsMicrovolts == 0 ? 0 : scene.MainsMicrovolts * _interference.Mains(scene.MainsHz, seconds);
        return scene.Electrodes switch { Electrodes.Off => double.NaN, Electrodes.Stuck => 0, _ => value };
    }

    /// <summary>The sum of the beats that reach this time. At a high rate one's T runs into the next one's P.</summary>
    private double Heart(double ms)
    {
        while (_moreComing && _coming.Current.Qrs.PeakMs - BeatShapes.LongestLeadMs <= ms)
        {
            _sounding.Add(_coming.Current);
            _moreComing = _coming.MoveNext();
        }

        while (_sounding.Count > 0 && _sounding[0].T.EndMs < ms)
        {
            _sounding.RemoveAt(0);
        }

        double sum = 0;
        foreach (SyntheticBeat beat in _sounding)
        {
            sum += beat.MicrovoltsAt(ms);
        }

        return sum;
    }
}
