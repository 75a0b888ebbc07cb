using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;

namespace EcgEdge.Gateway.Access;

/// <summary>Makes and checks salted hashes, stored as <c>pbkdf2-sha256$ROUNDS$SALT$HASH</c>.</summary>
internal static class Secrets
{
    public const int ShortestChosen = 8;

    private const string Scheme = "pbkdf2-sha256";
    private const int ChosenRounds = 600_000;

    /// <summary>A random secret of 160 bits cannot be guessed, so it needs no slow hash, and a whole fleet can log in at once.</summary>
    public static (string Secret, string Hash) Generate()
    {
        string secret = RandomNumberGenerator.GetHexString(40, lowercase: true);
        return (secret, Hash(secret, rounds: 1));
    }

    public static string HashChosen(string password) => Hash(password, ChosenRounds);

    public static bool IsSlow(string hash) => !hash.StartsWith($"{Scheme}$1$", StringComparison.Ordinal);

    public static bool Matches(string hash, string secret) =>
        hash.Split('$') is [Scheme, string rounds, string salt, string expected]
        && CryptographicOperations.FixedTimeEquals(
            Derive(secret, Base64Url.DecodeFromChars(salt), int.Parse(rounds, CultureInfo.InvariantCulture)),
            Base64Url.DecodeFromChars(expected));

    private static string Hash(string secret, int rounds)
    {
        byte[] salt = RandomNumberGenerator.GetBytes(16);
        return $"{Scheme}${rounds}${Base64Url.EncodeToString(salt)}${Base64Url.EncodeToString(Derive(secret, salt, rounds))}";
    }

    private static byte[] Derive(string secret, byte[] salt, int rounds) =>
        Rfc2898DeriveBytes.Pbkdf2(secret, salt, rounds, HashAlgorithmName.SHA256, SHA256.HashSizeInBytes);
}
