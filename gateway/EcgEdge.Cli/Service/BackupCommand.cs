using System.CommandLine;
using EcgEdge.Gateway.Store;

namespace EcgEdge.Cli.Service;

internal static class BackupCommand
{
    public static Command Create()
    {
        var folder =
            new Option<string>("--out") { HelpName = "DIR", Description = "A new data folder, which --data can then name.", Required = true };
        var command = new Command("backup", "Copy the whole store as it is at one moment. The gateway may go on running.") { folder };
        var store = SettingOptions.ForStore(command);
        command.SetAction((parsed, stop) => Task.Run(() =>
        {
            string written = Backup.Write(store.Read(parsed).Store, parsed.GetRequiredValue(folder), stop);
            parsed.InvocationConfiguration.Output.WriteLine(written);
        }, CancellationToken.None));
        return command;
    }
}
