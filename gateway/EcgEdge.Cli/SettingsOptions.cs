using System.CommandLine;
using EcgEdge.Records;
using EcgEdge.Signal;

namespace EcgEdge.Cli;

/// <summary>The flags for the analyser's settings.</summary>
internal sealed class SettingsOptions
{
    private static readonly AnalysisSettings Defaults = new();

    private readonly Limit _asystole = new("--asystole-ms", 2000, 10_000, Defaults.AsystoleMs, "The time with no beat that is asystole");
    private readonly Limit _bradycardia = new("--bradycardia-bpm", 20, 100, Defaults.BradycardiaBpm, "A rate under this is bradycardia");
    private readonly Limit _tachycardia = new("--tachycardia-bpm", 60, 250, Defaults.TachycardiaBpm, "A rate over this is tachycardia");
    private readonly Limit _longQt = new("--long-qt-ms", 400, 700, Defaults.LongQtMs, "A smoothed QTc over this is long");
    private readonly Limit _st = new("--st-uv", 50, 1000, Defaults.StMicrovolts, "The deviation that makes an ST episode");

    private readonly Option<string> _stReference = new Option<string>("--st-reference")
    {
        Description = "Judge ST against the person's own learned level (the default) or the isoelectric line, or do not measure it.",
    }.AcceptOnlyFromAmong("learned", "isoelectric", "off");

    private readonly Option<int> _mains = new Option<int>("--mains-hz")
    {
        Description = "The mains frequency to suppress. Default: 0, for both.",
    }.AcceptOnlyFromAmong("50", "60", "0");

    /// <summary>Adds the flags to a command.</summary>
    public SettingsOptions(Command command)
    {
        foreach (Option option in (Option[])[_asystole.Flag, _bradycardia.Flag, _tachycardia.Flag, _longQt.Flag, _st.Flag, _stReference, _mains])
        {
            command.Add(option);
        }
    }

    public AnalysisSettings Read(ParseResult parsed)
    {
        var settings = new AnalysisSettings
        {
            AsystoleMs = _asystole.Read(parsed),
            BradycardiaBpm = _bradycardia.Read(parsed),
            TachycardiaBpm = _tachycardia.Read(parsed),
            LongQtMs = _longQt.Read(parsed),
            StMicrovolts = _st.Read(parsed),
            StAgainstIsoelectric = parsed.GetValue(_stReference) == "isoelectric",
            MeasureSt = parsed.GetValue(_stReference) != "off",
            MainsHz = parsed.GetValue(_mains),
        };
        return settings.BradycardiaBpm < settings.TachycardiaBpm
            ? settings
            : throw new InputException($"{_bradycardia.Flag.Name} must be under {_tachycardia.Flag.Name}.");
    }

    private sealed class Limit(string name, int least, int most, int usual, string meaning)
    {
        public Option<double?> Flag { get; } = RecordOptions.Number(name, "N", $"{meaning}, {least} to {most}. Default: {usual}.");

        public int Read(ParseResult parsed)
        {
            double value = parsed.GetValue(Flag) ?? usual;
            return double.IsInteger(value) && value >= least && value <= most
                ? (int)value
                : throw new InputException($"{name} must be a whole number from {least} to {most}.");
        }
    }
}
