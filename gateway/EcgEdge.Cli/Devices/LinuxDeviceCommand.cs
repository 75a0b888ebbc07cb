using System.CommandLine;
using EcgEdge.Bench.Simulation;
using EcgEdge.Device;
using EcgEdge.Records;

namespace EcgEdge.Cli.Devices;

/// <summary><c>ecgedge device</c>.</summary>
internal static class LinuxDeviceCommand
{
    public static Command Create()
    {
        var spi = new Option<string>("--spi") { HelpName = "BUS.CS", Description = "Where the MAX30003 is: 0.0 for /dev/spidev0.0.", Required = true };
        var command = new Command("device", "Run the firmware on a Linux board, such as a Raspberry Pi, until Ctrl+C. Battery power only while electrodes are on a person.") { spi };
        var connection = new ConnectionOptions(command, "The device's id. Default: the host name.");
        Option<double?> corner = RecordOptions.Number("--highpass", "HZ", "The analog high-pass corner: 0.4 with 1 uF (the default), 0.04 with 10 uF. ST needs 0.05 or less.");
        command.Add(corner);
        var firmware = new FirmwareOptions(command);

        command.SetAction(async (parsed, cancellation) =>
        {
            Broker broker = connection.ReadBroker(parsed);
            DeviceSettings settings = firmware.Read(parsed, connection.ReadDeviceId(parsed, Environment.MachineName));
            if (parsed.GetValue(corner) is double hz)
            {
                settings.HighPassMillihertz = hz is >= 0.01 and <= 5 ? (int)Math.Round(1000 * hz) : throw new InputException($"--highpass takes 0.01 to 5 Hz, not {hz}.");
            }

            using SpiDevBus bus = SpiDevBus.Open(parsed.GetRequiredValue(spi));
            TextWriter error = parsed.InvocationConfiguration.Error;
            await LiveDevice.RunAsync(settings, bus, broker, line => error.WriteLine($"ecgedge: device {settings.DeviceId}: {line}"), cancellation);
            return ExitStatus.Done;
        });
        return command;
    }
}
