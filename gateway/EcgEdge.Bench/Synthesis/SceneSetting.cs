using System.Globalization;

namespace EcgEdge.Bench.Synthesis;

/// <summary>One thing that a user can set in a scene, as <c>name=value</c> in a scenario or as a flag of <c>synth</c>.</summary>
/// <param name="Name">The word for it.</param>
/// <param name="Values">What it takes, for help and for errors.</param>
/// <param name="Meaning">One sentence of help.</param>
/// <param name="Apply">The scene with the value set, or null if the text is no such value.</param>
internal sealed record SceneSetting(string Name, string Values, string Meaning, Func<Scene, string, Scene?> Apply)
{
    public static IReadOnlyList<SceneSetting> All { get; } =
    [
        Word<Rhythm>("rhythm", "What the heart does. Default: sinus.", (scene, value) => scene with { Rhythm = value }),
        Word<Template>("template", "The shape of a beat. Default: normal.", (scene, value) => scene with { Template = value }),
        Number("hr", 20, 300, "Beats a minute. Default: 72, in af 95, in vt 180.", (scene, value) => scene with { HeartRateBpm = value }),
        Number("qtc", 300, 700, "QT in ms, corrected by Bazett. Default: 410.", (scene, value) => scene with { QtcMs = value }),
        Number("st", -1000, 1000, "A shift of the ST segment in uV.", (scene, value) => scene with { StMicrovolts = value }),
        Number("pvc", 0, 50, "The percentage of beats that are premature and ventricular; 50 is bigeminy.", (scene, value) => scene with { PvcPercent = value }),
        Number("pac", 0, 50, "The percentage of sinus beats that are premature and atrial.", (scene, value) => scene with { PacPercent = value }),
        Number("pauses", 0, 50, "The percentage of sinus beats that are left out.", (scene, value) => scene with { PausePercent = value }),
        Number("variation", 0, 10, "The most by which a beat's timing and heights vary, in percent. Default: 3.", (scene, value) => scene with { VariationPercent = value }),
        Number("mains", 0, 5000, "The peak of mains hum in uV, before its harmonics.", (scene, value) => scene with { MainsMicrovolts = value }),
        Number("mains-hz", 45, 65, "The mains frequency. Default: 50.", (scene, value) => scene with { MainsHz = value }),
        Number("tremor", 0, 5000, "The bound of muscle noise in uV.", (scene, value) => scene with { TremorMicrovolts = value }),
        Number("drift", 0, 5000, "The bound of baseline drift in uV.", (scene, value) => scene with { DriftMicrovolts = value }),
        Number("noise", 0, 2000, "The standard deviation of white noise in uV. Default: 5.", (scene, value) => scene with { NoiseMicrovolts = value }),
        Word<Electrodes>("electrodes", "off gives missing samples, and stuck a constant. Default: on.", (scene, value) => scene with { Electrodes = value }),
    ];

    private static SceneSetting Number(string name, int least, int most, string meaning, Func<Scene, double, Scene> set) => new(
        name,
        FormattableString.Invariant($"{least}..{most}"),
        meaning,
        (scene, text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= least && value <= most
            ? set(scene, value)
            : null);

    private static SceneSetting Word<T>(string name, string meaning, Func<Scene, T, Scene> set)
        where T : struct, Enum => new(
        name,
        string.Join('|', Enum.GetNames<T>()).ToLowerInvariant(),
        meaning,
        (scene, text) => Enum.GetNames<T>().Contains(text, StringComparer.OrdinalIgnoreCase) ? set(scene, Enum.Parse<T>(text, ignoreCase: true)) : null);
}
