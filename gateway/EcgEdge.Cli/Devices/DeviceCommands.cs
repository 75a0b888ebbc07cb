using System.CommandLine;

namespace EcgEdge.Cli.Devices;

/// <summary>The commands that run a device.</summary>
internal static class DeviceCommands
{
    public static IEnumerable<Command> All() => [];
}
