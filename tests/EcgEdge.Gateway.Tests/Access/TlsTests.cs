using System.Net.WebSockets;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Tests.Rig;
using EcgEdge.Records;
using MQTTnet.Exceptions;

namespace EcgEdge.Gateway.Tests.Access;

public sealed class TlsTests : GatewayTest
{
    [Fact]
    public async Task With_a_certificate_both_ports_speak_only_TLS()
    {
        using var tls = new TestCertificate();
        await Gateway.StartAsync(settings => settings with { TlsCertificateFile = tls.CertificateFile, TlsKeyFile = tls.KeyFile });
        using ChildProcess subscriber = await Mosquitto.SubscribeAsync(Gateway.MqttPort, "ecgedge/+/beat", "--cafile", tls.CertificateFile);
        TestClient device = await Gateway.ConnectAsync(options => options.WithTlsOptions(own => own.UseTls().WithTrustChain([tls.Certificate])));
        using var handler = new SocketsHttpHandler { UseProxy = false, SslOptions = { RemoteCertificateValidationCallback = (_, shown, _, _) => tls.Certificate.Equals(shown) } };
        using var http = new HttpClient(handler);
        using var webSocket = new ClientWebSocket();
        webSocket.Options.AddSubProtocol("mqtt");

        await device.StoreBeatsAsync(1, 1);
        await webSocket.ConnectAsync(new Uri(Gateway.HttpUrl.Replace("https", "wss") + "/mqtt"), http, default);

        await subscriber.LineAsync(Payloads.Beat(1));
        Assert.Contains("\"d1\"", await http.GetStringAsync(Gateway.HttpUrl + "/api/v1/devices"));
        await Assert.ThrowsAsync<HttpRequestException>(() => http.GetStringAsync(Gateway.HttpUrl.Replace("https", "http")));
        await Assert.ThrowsAnyAsync<MqttCommunicationException>(() => Gateway.ConnectAsync(url: Gateway.MqttUrl.Replace("mqtts", "mqtt")));
    }

    [Fact]
    public async Task Forwarding_goes_only_to_servers_that_the_named_authority_vouches_for()
    {
        using var tls = new TestCertificate();
        using var stranger = new TestCertificate();
        using Mosquitto upstream = await Mosquitto.StartAsync($"certfile {tls.CertificateFile}", $"keyfile {tls.KeyFile}");
        using ChildProcess subscriber = await Mosquitto.SubscribeAsync(upstream.Port, "#", "--cafile", tls.CertificateFile);
        await using var hook = new Webhook(tls.Certificate);
        Uri[] destinations = [new(upstream.Url.Replace("mqtt", "mqtts")), await hook.StartAsync()];

        await Gateway.StartAsync(settings => settings with { Forward = destinations, AuthoritiesFile = stranger.CertificateFile });
        await (await Gateway.ConnectAsync()).StoreBeatsAsync(1, 1);
        await Wait.UntilAsync(
            async () => (await Gateway.ItemsAsync("forwarding")).All(link => link.Text("error")!.Contains("certificate")), "both links to refuse");
        Assert.Empty(hook.Taken);

        await Gateway.StartAsync(settings => settings with { AuthoritiesFile = tls.CertificateFile });
        await subscriber.LineAsync(Payloads.Beat(1));
        await Wait.UntilAsync(() => hook.Taken.Count == 1, "the webhook's message");
    }

    [Fact]
    public async Task A_key_that_does_not_fit_the_certificate_is_refused_at_the_start()
    {
        using var tls = new TestCertificate();
        using var other = new TestCertificate();

        InputException error = await Assert.ThrowsAsync<InputException>(() =>
            Gateway.StartAsync(settings => settings with { TlsCertificateFile = tls.CertificateFile, TlsKeyFile = other.KeyFile }));

        Assert.StartsWith("Cannot use --tls-cert", error.Message);
    }
}
