using System.Collections.Concurrent;
using System.Data.Common;
using System.Security.Cryptography;
using System.Text;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Store;

namespace EcgEdge.Gateway.Access;

/// <summary>Checks credentials for MQTT and HTTP alike, against a copy of the accounts that also serves while the store is down.</summary>
internal sealed class Logins(Database database, bool onLoopback) : IDisposable
{
    // One slow hash at a time, so that wrong passwords cannot take every core from ingest.
    private readonly SemaphoreSlim _hashing = new(1);

    // For each slow hash, a digest of the password that has matched it. A browser sends the password with every request.
    private readonly ConcurrentDictionary<string, byte[]> _matched = new();
    private readonly ConcurrentDictionary<string, Account> _accounts = new(AccountTable.All(database).ToDictionary(account => account.Name));

    public bool HasAccounts => !_accounts.IsEmpty;

    public bool AreRequired => !onLoopback || HasAccounts;

    /// <summary>The account that the credentials belong to, or null.</summary>
    public async Task<Account?> CheckAsync(string? name, string? secret, CancellationToken cancellation)
    {
        Account? account = Topic.IsValidId(name) ? await FindAsync(name!, cancellation) : null;
        if (!AreRequired)
        {
            return Account.Local;
        }

        return account is not null && secret is not null && await MatchesAsync(account.SecretHash, secret, cancellation) ? account : null;
    }

    /// <summary>False once the account has been removed or replaced.</summary>
    public bool IsStillValid(Account account) =>
        ReferenceEquals(account, Account.Local) ? !AreRequired : _accounts.GetValueOrDefault(account.Name) == account;

    /// <summary>Takes up what <c>ecgedge user</c> has changed.</summary>
    public void Reload()
    {
        // Taken first: an account that a login finds while the query runs is newer than the query's answer.
        ICollection<string> known = _accounts.Keys;
        List<Account> stored = AccountTable.All(database);
        stored.ForEach(account => _accounts[account.Name] = account);
        foreach (string removed in known.Except(stored.Select(account => account.Name)))
        {
            _accounts.TryRemove(removed, out _);
        }
    }

    public void Dispose() => _hashing.Dispose();

    // An account is usable the moment that it has been added.
    private async Task<Account?> FindAsync(string name, CancellationToken cancellation)
    {
        try
        {
            return _accounts.GetValueOrDefault(name)
                ?? (await AccountTable.FindAsync(database, name, cancellation) is Account added ? _accounts[name] = added : null);
        }
        catch (DbException)
        {
            return null;
        }
    }

    private async Task<bool> MatchesAsync(string hash, string secret, CancellationToken cancellation)
    {
        if (!Secrets.IsSlow(hash))
        {
            return Secrets.Matches(hash, secret);
        }

        byte[] digest = SHA256.HashData(Encoding.UTF8.GetBytes(hash + secret));
        bool HasMatched() => _matched.TryGetValue(hash, out byte[]? known) && CryptographicOperations.FixedTimeEquals(known, digest);
        if (HasMatched())
        {
            return true;
        }

        await _hashing.WaitAsync(cancellation);
        try
        {
            if (!HasMatched() && Secrets.Matches(hash, secret))
            {
                _matched[hash] = digest;
            }

            return HasMatched();
        }
        finally
        {
            _hashing.Release();
        }
    }
}
