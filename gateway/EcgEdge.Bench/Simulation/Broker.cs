using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EcgEdge.Records;
using MQTTnet;
using MQTTnet.Formatter;

namespace EcgEdge.Bench.Simulation;

/// <summary>Where an MQTT broker is, and how a device gets in.</summary>
internal sealed record Broker(string Host, int Port, bool Tls = false)
{
    /// <summary>For connecting, and for any one packet to leave.</summary>
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    public string? Username { get; init; }

    public string? Password { get; init; }

    /// <summary>The authorities to trust in place of the system's.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <summary>Reads <c>mqtt://HOST:PORT</c> or <c>mqtts://HOST:PORT</c>. The port may be left out.</summary>
    /// <exception cref="InputException">The address, or the file of authorities, is not what it should be.</exception>
    public static Broker Parse(string address, string? username = null, string? password = null, string? caFile = null)
    {
        if (address.Contains('@', StringComparison.Ordinal))
        {
            throw new InputException("--broker takes no credentials. Give them with --username and --password.");
        }

        if (!Uri.TryCreate(address, UriKind.Absolute, out Uri? uri) || uri.Scheme is not ("mqtt" or "mqtts") || uri.Host.Length == 0
            || uri.PathAndQuery != "/" || uri.Port == 0)
        {
            throw new InputException($"--broker takes mqtt://HOST:PORT or mqtts://HOST:PORT, not '{address}'.");
        }

        bool tls = uri.Scheme == "mqtts";
        return caFile is not null && !tls
            ? throw new InputException("--ca is for a broker whose address starts with mqtts://.")
            : new Broker(uri.DnsSafeHost, uri.Port > 0 ? uri.Port : tls ? 8883 : 1883, tls)
            {
                Username = username,
                Password = password,
                Authorities = caFile is null ? null : ReadAuthorities(caFile),
            };
    }

    public override string ToString() => $"{(Tls ? "mqtts" : "mqtt")}://{(Host.Contains(':', StringComparison.Ordinal) ? $"[{Host}]" : Host)}:{Port}";

    /// <summary>Connects a client and subscribes it, all at QoS 0 in a clean session.</summary>
    /// <exception cref="IOException">It failed, and the message says why in one line.</exception>
    public async Task ConnectAsync(IMqttClient client, MqttClientOptionsBuilder options, IEnumerable<string> subscriptions, CancellationToken cancellation)
    {
        // 3.1.1, as the board speaks it.
        options.WithTcpServer(Host, Port).WithProtocolVersion(MqttProtocolVersion.V311).WithTimeout(Timeout).WithCleanSession();
        if (Username is not null)
        {
            options.WithCredentials(Username, Password);
        }

        if (Tls)
        {
            options.WithTlsOptions(tls => tls.UseTls().WithTargetHost(Host).WithRevocationMode(X509RevocationMode.NoCheck).WithTrustChain(Authorities));
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Timeout);
        string? refusal;
        try
        {
            refusal = await TryAsync(client, options.Build(), subscriptions, deadline.Token);
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            throw new IOException($"cannot connect to {this}: {(deadline.IsCancellationRequested ? "it does not answer" : Reason(failure))}.", failure);
        }

        if (refusal is not null)
        {
            throw new IOException($"{this} refused {refusal}.");
        }
    }

    private static async Task<string?> TryAsync(IMqttClient client, MqttClientOptions options, IEnumerable<string> subscriptions, CancellationToken cancellation)
    {
        MqttClientConnectResultCode code = (await client.ConnectAsync(options, cancellation)).ResultCode;
        if (code != MqttClientConnectResultCode.Success)
        {
            return code is MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized
                ? "the login; check --username and --password"
                : $"the connection ({code})";
        }

        var topics = new MqttClientSubscribeOptionsBuilder();
        foreach (string topic in subscriptions)
        {
            topics.WithTopicFilter(topic);
        }

        MqttClientSubscribeResult granted = await client.SubscribeAsync(topics.Build(), cancellation);
        return granted.Items.FirstOrDefault(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2) is { } denied
            ? $"a subscription to {denied.TopicFilter.Topic}; check that this login may act for that --device"
            : null;
    }

    private static string Reason(Exception failure) => failure switch
    {
        SocketException { SocketErrorCode: SocketError.ConnectionRefused } => "nothing listens there (connection refused)",
        AuthenticationException => $"TLS failed; check the host name and --ca ({failure.Message.TrimEnd('.')})",
        MQTTnet.Exceptions.MqttProtocolViolationException => "what answers there does not speak MQTT; check the port",
        { InnerException: Exception cause } => Reason(cause),
        _ => failure.Message.TrimEnd('.'),
    };

    private static X509Certificate2Collection ReadAuthorities(string path)
    {
        var authorities = new X509Certificate2Collection();
        try
        {
            authorities.ImportFromPemFile(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"--ca {path}: {failure.Message}", failure);
        }

        return authorities.Count > 0 ? authorities : throw new InputException($"--ca {path}: holds no certificate in PEM form.");
    }
}
