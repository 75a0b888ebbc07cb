using System.CommandLine;
using EcgEdge.Gateway.Access;
using EcgEdge.Gateway.Store;
using EcgEdge.Records;

namespace EcgEdge.Cli.Service;

internal static class UserCommand
{
    public static Command Create() =>
        new("user", "Manage the accounts for MQTT and HTTP. Once there is one, everyone must log in.") { Add(), Remove(), List() };

    private static Command Add()
    {
        var name = new Argument<string>("NAME") { Description = "The user name. For a device, its id." };
        var role = new Option<Role>("--role")
        {
            HelpName = "device|viewer|operator",
            Description = "A device sends its own data, a viewer reads, and an operator also configures, injects and acknowledges.",
            Required = true,
        };
        role.AcceptOnlyFromAmong([.. Enum.GetValues<Role>().Select(AccountTable.NameOf)]);
        var chosen = new Option<bool>("--password-stdin") { Description = "Take the password from the first line of standard input." };
        var command = new Command("add", "Make an account, and print its new random password. Only a hash of it is stored.") { name, role, chosen };
        var store = SettingOptions.ForStore(command);
        command.SetAction(parsed =>
        {
            (string? secret, string hash) = parsed.GetValue(chosen) ? (null, Secrets.HashChosen(ReadPassword())) : Secrets.Generate();
            using Database database = Database.OpenOrCreate(store.Read(parsed).Store);
            AccountTable.Add(database, new Account(parsed.GetRequiredValue(name), parsed.GetRequiredValue(role), hash));
            if (secret is not null)
            {
                parsed.InvocationConfiguration.Output.WriteLine(secret);
            }
        });
        return command;
    }

    private static Command Remove()
    {
        var name = new Argument<string>("NAME");
        var command = new Command("remove", "Delete an account. Running gateways end its connections.") { name };
        var store = SettingOptions.ForStore(command);
        command.SetAction(parsed =>
        {
            using Database database = Database.OpenExisting(store.Read(parsed).Store);
            AccountTable.Remove(database, parsed.GetRequiredValue(name));
        });
        return command;
    }

    private static Command List()
    {
        var command = new Command("list", "Print each account's name and role.");
        var store = SettingOptions.ForStore(command);
        command.SetAction(parsed =>
        {
            using Database database = Database.OpenExisting(store.Read(parsed).Store);
            AccountTable.All(database)
                .ForEach(account => parsed.InvocationConfiguration.Output.WriteLine($"{account.Name}\t{AccountTable.NameOf(account.Role)}"));
        });
        return command;
    }

    private static string ReadPassword() => Console.In.ReadLine()?.TrimStart('\uFEFF') is { Length: >= Secrets.ShortestChosen and <= 200 } password
        ? password
        : throw new InputException($"--password-stdin needs a line of {Secrets.ShortestChosen} to 200 characters on standard input.");
}
