using System.CommandLine;
using EcgEdge.Gateway.Hosting;

namespace EcgEdge.Cli.Service;

/// <summary>Flags for some of the gateway's settings, read on top of its settings file and environment.</summary>
internal sealed class SettingOptions
{
    private readonly Option<string> _file =
        new("--config") { HelpName = "FILE", Description = "The gateway's settings, as JSON. The environment and flags win over it." };
    private readonly Dictionary<Setting, Option> _options;

    public SettingOptions(Command command, IEnumerable<Setting> settings)
    {
        _options = settings.ToDictionary(setting => setting, OptionFor);
        _options.Values.Append(_file).ToList().ForEach(command.Add);
    }

    /// <summary>The flags that say where the store is.</summary>
    public static SettingOptions ForStore(Command command) => new(command, [Setting.Data, Setting.Store]);

    public static Option OptionFor(Setting setting)
    {
        string name = $"--{setting.Name}";
        Option option = setting.Value is null ? new Option<bool>(name) : setting.IsList ? new Option<string[]>(name) : new Option<string>(name);
        option.HelpName = setting.Value;
        option.Description = setting.Help;
        return option;
    }

    /// <summary>The values of those flags that were given. A switch has none, and means true.</summary>
    public static Dictionary<Setting, string[]> Given(ParseResult parsed, Dictionary<Setting, Option> options) => options
        .Where(option => parsed.GetResult(option.Value) is { Implicit: false })
        .ToDictionary(
            option => option.Key,
            option => parsed.GetResult(option.Value)!.Tokens.Select(token => token.Value).DefaultIfEmpty("true").ToArray());

    public GatewaySettings Read(ParseResult parsed) => SettingsReader.Read(parsed.GetValue(_file), Given(parsed, _options));
}
