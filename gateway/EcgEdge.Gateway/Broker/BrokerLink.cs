using System.Security.Cryptography.X509Certificates;
using EcgEdge.Gateway.Monitoring;
using MQTTnet;
using MQTTnet.Formatter;

namespace EcgEdge.Gateway.Broker;

/// <summary>Connects the gateway, as a client, to another broker.</summary>
internal sealed class BrokerLink(Uri url, X509Certificate2Collection? authorities)
{
    /// <summary>An older broker answers in its own version's codes.</summary>
    private const MqttClientConnectResultCode VersionRefusedByMqtt3 = (MqttClientConnectResultCode)1;

    private const string IdPrefix = "ecgedge";

    /// <summary>The longest client id that every broker must take (MQTT 3.1.1, 3.1.3.1).</summary>
    private const int IdLength = 23;

    public static TimeSpan Timeout { get; } = TimeSpan.FromSeconds(10);

    public string Name { get; } = url.WithoutSecrets();

    /// <summary>True for an id such as gateways connect under.</summary>
    public static bool IsClientId(string? id) =>
        id is { Length: IdLength } && id.StartsWith(IdPrefix, StringComparison.Ordinal) && id[IdPrefix.Length..].All(char.IsAsciiHexDigitLower);

    /// <summary>Tries MQTT 5 first, because only that tells a sender when a message is refused.</summary>
    public async Task<MqttClientConnectResult> ConnectAsync(IMqttClient client, int maxPacketBytes, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Timeout);
        MqttClientConnectResult result;
        try
        {
            result = await client.ConnectAsync(Options(MqttProtocolVersion.V500).WithMaximumPacketSize((uint)maxPacketBytes).Build(), deadline.Token);
            if (result.ResultCode is MqttClientConnectResultCode.UnsupportedProtocolVersion or VersionRefusedByMqtt3)
            {
                result = await client.ConnectAsync(Options(MqttProtocolVersion.V311).Build(), deadline.Token);
            }
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            throw new IOException(
                $"Cannot reach the broker {Name}: {(deadline.IsCancellationRequested ? "it does not answer" : FaultState.Describe(error))}");
        }

        return result.ResultCode == MqttClientConnectResultCode.Success
            ? result
            : throw new IOException($"The broker {Name} refused the gateway: {result.ResultCode}.");
    }

    private MqttClientOptionsBuilder Options(MqttProtocolVersion version)
    {
        bool tls = url.Scheme == "mqtts";
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(url.DnsSafeHost, url.Port > 0 ? url.Port : tls ? 8883 : 1883)
            .WithClientId($"{IdPrefix}{Guid.NewGuid():N}"[..IdLength])
            .WithProtocolVersion(version)
            .WithKeepAlivePeriod(Timeout)
            .WithTimeout(Timeout);
        if (url.Credentials() is (string user, var password))
        {
            options.WithCredentials(user, password);
        }

        return !tls ? options : options.WithTlsOptions(new MqttClientTlsOptions
        {
            UseTls = true,
            TargetHost = url.DnsSafeHost,
            TrustChain = authorities,
            RevocationMode = X509RevocationMode.NoCheck,
        });
    }
}
