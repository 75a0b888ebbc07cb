namespace EcgEdge.Gateway;

internal static class UrlExtensions
{
    /// <summary>The address without its login and query, fit for logs, metrics and the store.</summary>
    public static string WithoutSecrets(this Uri url) =>
        url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped).TrimEnd('/');

    public static (string? User, string? Password) Credentials(this Uri url) =>
        url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray() switch
        {
            [string user, string password] => (user, password),
            [{ Length: > 0 } user] => (user, null),
            _ => (null, null),
        };
}
