using System.CommandLine;
using EcgEdge.Device;

namespace EcgEdge.Cli.Devices;

/// <summary>The flags of the commands that run the firmware in this process.</summary>
internal sealed class FirmwareOptions
{
    private readonly Option<bool> _noWave = new("--no-wave") { Description = "Publish no waveform." };
    private readonly Option<bool> _allowInject = new("--allow-inject") { Description = "Let 'ecgedge inject' replace this device's samples." };

    /// <summary>Adds the flags to a command.</summary>
    public FirmwareOptions(Command command)
    {
        command.Add(_noWave);
        command.Add(_allowInject);
    }

    public DeviceSettings Read(ParseResult parsed, string deviceId) =>
        new(deviceId) { Wave = !parsed.GetValue(_noWave), AllowInjection = parsed.GetValue(_allowInject) };
}
