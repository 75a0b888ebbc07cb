using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EcgEdge.Records;

namespace EcgEdge.Gateway.Access;

/// <summary>Reads PEM files.</summary>
internal static class Certificates
{
    /// <summary>The gateway's own certificate with its key, and any intermediates that follow it in the file.</summary>
    public static (X509Certificate2 Own, X509Certificate2Collection Chain) LoadServer(string certificateFile, string keyFile) =>
        Reading($"--tls-cert {certificateFile} with --tls-key {keyFile}", () =>
        {
            // Windows cannot serve TLS from a key that came straight from PEM.
            using var fromPem = X509Certificate2.CreateFromPemFile(certificateFile, keyFile);
            return (X509CertificateLoader.LoadPkcs12(fromPem.Export(X509ContentType.Pkcs12), password: null), ReadAll(certificateFile));
        });

    /// <summary>The authorities that outgoing links trust in place of the system's.</summary>
    public static X509Certificate2Collection LoadAuthorities(string file) => Reading($"--ca {file}", () => ReadAll(file));

    private static X509Certificate2Collection ReadAll(string file)
    {
        X509Certificate2Collection certificates = [];
        certificates.ImportFromPemFile(file);
        return certificates.Count > 0 ? certificates : throw new CryptographicException("It holds no PEM certificate.");
    }

    private static T Reading<T>(string what, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"Cannot use {what}: {error.Message}", error);
        }
    }
}
