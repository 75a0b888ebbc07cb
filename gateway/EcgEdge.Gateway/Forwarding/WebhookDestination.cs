using System.Net.Http.Headers;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Store;

namespace EcgEdge.Gateway.Forwarding;

/// <summary>POSTs messages as a JSON array. Any 2xx status confirms them all.</summary>
internal sealed class WebhookDestination : IDestination
{
    /// <summary>Keeps a request under 100 kB, the default limit of several web frameworks.</summary>
    private const int MessagesForEachRequest = 100;

    private readonly HttpClient _http;
    private readonly Uri _url;

    public WebhookDestination(Uri url, X509Certificate2Collection? authorities)
    {
        _url = new UriBuilder(url) { UserName = "", Password = "" }.Uri;
        Name = url.WithoutSecrets();

        // A redirect could turn the POST into a GET that succeeds with nothing delivered.
        var handler =
            new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !url.IsLoopback, PooledConnectionLifetime = TimeSpan.FromMinutes(5) };
        if (authorities is not null)
        {
            handler.SslOptions.CertificateChainPolicy =
                new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
            handler.SslOptions.CertificateChainPolicy.CustomTrustStore.AddRange(authorities);
        }

        _http = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
        if (url.Credentials() is (string user, var password))
        {
            _http.DefaultRequestHeaders.Authorization =
                new AuthenticationHeaderValue("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}")));
        }
    }

    public string Name { get; }

    /// <summary>How long a request may take, from connecting to the status of its answer.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(20);

    public async Task<int> SendAsync(IReadOnlyList<JournalEntry> entries, CancellationToken cancellation)
    {
        string[] items = [.. entries.Take(MessagesForEachRequest).Select(WithItsTopic)];
        using var request = new HttpRequestMessage(HttpMethod.Post, _url);
        request.Content = new StringContent($"[{string.Join(',', items)}]", Encoding.UTF8, "application/json");
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Patience);
        try
        {
            using HttpResponseMessage response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, deadline.Token);
            return response.IsSuccessStatusCode ? items.Length : throw new IOException($"{Name} answered {(int)response.StatusCode}.");
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new TimeoutException($"{Name} has not answered within {Patience.TotalSeconds} s.");
        }
    }

    public void Dispose() => _http.Dispose();

    // The topic's keys come last, where they win over any of the same name in the payload.
    private static string WithItsTopic(JournalEntry entry) =>
        $$"""{{entry.Payload.AsSpan().TrimEnd()[..^1]}},"device":"{{entry.Topic.Device}}","type":"{{Topic.NameOf(entry.Topic.Type)}}"}""";
}
