using System.CommandLine;

namespace EcgEdge.Cli.Devices;

/// <summary>The commands that run a device, or talk to one.</summary>
internal static class DeviceCommands
{
    public static IEnumerable<Command> All() => [ReplayCommand.Create(), InjectCommand.Create(), LinuxDeviceCommand.Create()];
}
