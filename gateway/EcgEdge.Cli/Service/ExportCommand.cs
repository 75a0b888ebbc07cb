using System.CommandLine;
using System.Globalization;
using EcgEdge.Gateway.Export;
using EcgEdge.Gateway.Store.Reading;
using EcgEdge.Records;

namespace EcgEdge.Cli.Service;

internal static class ExportCommand
{
    /// <summary>March 1973. A smaller number is more likely seconds, or a date without its dashes.</summary>
    private const long EarliestEpochMs = 100_000_000_000;

    private static readonly string[] TimeFormats =
        [.. from time in new[] { "", "THH:mm", "THH:mm:ss.FFFFFFF", " HH:mm", " HH:mm:ss.FFFFFFF" } select $"yyyy-MM-dd{time}K"];

    public static Command Create()
    {
        const string TimeHelp = "such as 2026-03-01T08:00, or in epoch milliseconds. UTC, unless it ends in an offset.";
        var device = new Option<string>("--device") { HelpName = "ID", Description = "The device.", Required = true };
        var folder = new Option<string>("--out") { HelpName = "DIR", Description = "Where to write.", DefaultValueFactory = _ => "." };
        var from = new Option<string>("--from") { HelpName = "TIME", Description = $"Leave out what is before this time, {TimeHelp}" };
        var to = new Option<string>("--to") { HelpName = "TIME", Description = "Leave out what is at or after this time." };
        var formats = new Option<string[]>("--format")
        {
            HelpName = "LIST",
            Description = "Any of csv (beats and events), wfdb, edf (the waveform) and fhir (R4 Observations), with commas between.",
            DefaultValueFactory = _ => ["csv"],
        };
        var command =
            new Command("export", "Write a device's stored data to files. The gateway may go on running.") { device, folder, from, to, formats };
        var store = SettingOptions.ForStore(command);
        command.SetAction((parsed, stop) => Task.Run(() =>
        {
            var range = new TimeRange(Time(from.Name, parsed.GetValue(from)), Time(to.Name, parsed.GetValue(to)));
            if (range.From >= range.To)
            {
                throw new InputException("--to must be later than --from.");
            }

            HashSet<ExportFormat> wanted =
                [.. parsed.GetRequiredValue(formats).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).Select(Format)];
            var request = new ExportRequest(parsed.GetRequiredValue(device), range, parsed.GetRequiredValue(folder), wanted);
            foreach (string written in Exporter.Write(store.Read(parsed).Store, request, stop))
            {
                parsed.InvocationConfiguration.Output.WriteLine(written);
            }
        }, CancellationToken.None));
        return command;
    }

    private static ExportFormat Format(string name) => name.All(char.IsLetter) && Enum.TryParse(name, ignoreCase: true, out ExportFormat format)
        ? format
        : throw new InputException($"--format takes csv, wfdb, edf or fhir, not '{name}'.");

    private static long? Time(string flag, string? text) =>
        text is null ? null
        : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long epochMs) && epochMs >= EarliestEpochMs ? epochMs
        : DateTimeOffset.TryParseExact(text, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time)
            ? time.ToUnixTimeMilliseconds()
        : throw new InputException($"{flag} takes a time such as 2026-03-01T08:00:00Z, or epoch milliseconds, not '{text}'.");
}
