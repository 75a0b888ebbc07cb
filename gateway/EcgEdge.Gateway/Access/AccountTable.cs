using System.Data.Common;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Store;
using EcgEdge.Records;

namespace EcgEdge.Gateway.Access;

/// <summary>The accounts in the store.</summary>
internal static class AccountTable
{
    public static void Add(Database database, Account account)
    {
        if (!Topic.IsValidId(account.Name))
        {
            throw new InputException($"An account's name is {Topic.IdRule}.");
        }

        _ = database.Write(session => session.Number(
                "INSERT INTO accounts VALUES ($1, $2, $3) ON CONFLICT DO NOTHING RETURNING 1",
                account.Name, NameOf(account.Role), account.SecretHash))
            ?? throw new InputException($"The account {account.Name} exists. To change it, remove it first.");
    }

    public static void Remove(Database database, string name) =>
        _ = database.Write(session => session.Number("DELETE FROM accounts WHERE name = $1 RETURNING 1", name))
            ?? throw new InputException($"There is no account {name}.");

    public static List<Account> All(Database database) =>
        database.Read(session => session.Query("SELECT name, role, secret_hash FROM accounts ORDER BY name", Map));

    public static async Task<Account?> FindAsync(Database database, string name, CancellationToken cancellation) =>
        (await database.ReadAsync(session => session.Query("SELECT name, role, secret_hash FROM accounts WHERE name = $1", Map, name), cancellation))
        .FirstOrDefault();

    public static string NameOf(Role role) => role.ToString().ToLowerInvariant();

    private static Account Map(DbDataReader row) => new(row.GetString(0), Enum.Parse<Role>(row.GetString(1), ignoreCase: true), row.GetString(2));
}
