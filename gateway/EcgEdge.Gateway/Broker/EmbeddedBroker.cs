using System.Buffers;
using System.Collections.Concurrent;
using System.IO.Pipelines;
using System.Net;
using EcgEdge.Gateway.Access;
using EcgEdge.Gateway.Ingest;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Monitoring;
using EcgEdge.Gateway.Store.Writing;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace EcgEdge.Gateway.Broker;

/// <summary>MQTTnet's server, with the gateway's rules on who may do what. It relays a message at once, without waiting for the store.</summary>
internal sealed class EmbeddedBroker : IBroker
{
    private static readonly object ClientKey = new();
    private static readonly TimeSpan ConfigPatience = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<ClientChannel, bool> _clients = new();
    private readonly Entrance _entrance = new();
    private readonly MqttServer _server;
    private readonly DeviceRoutes _routes;
    private readonly Ingestor _ingestor;
    private readonly Logins _logins;
    private readonly ClientLimits _limits;
    private readonly Telemetry _telemetry;

    public EmbeddedBroker(Ingestor ingestor, Logins logins, ClientLimits limits, IEnumerable<Message> retained, Telemetry telemetry)
    {
        (_ingestor, _logins, _limits, _telemetry) = (ingestor, logins, limits, telemetry);
        State = new FaultState("The broker", telemetry.Logger);
        var options =
            new MqttServerOptions { DefaultCommunicationTimeout = ClientLimits.Login, MaxPendingMessagesPerClient = ClientLimits.QueuedMessages };
        _server = new MqttServer(options, [_entrance], MqttNetNullLogger.Instance);
        _routes = new DeviceRoutes(_server);
        _server.ValidatingConnectionAsync += LogInAsync;
        _server.InterceptingSubscriptionAsync += CheckSubscriptionAsync;
        _server.InterceptingPublishAsync += TakeAsync;
        _server.LoadingRetainedMessageAsync += loading =>
        {
            loading.LoadedRetainedMessages = [.. retained.Select(message => Compose(message.Topic.ToString(), message.Payload, retain: true))];
            return Task.CompletedTask;
        };
    }

    public FaultState State { get; }

    public Task StartAsync() => _server.StartAsync();

    /// <summary>Speaks MQTT over a connection of any kind until it ends.</summary>
    public async Task ServeAsync(PipeReader input, PipeWriter output, EndPoint? remote, Action abort)
    {
        using var pipe = new PacketPipe(input, output, _limits.PacketBytes);
        using var client = new ClientChannel(pipe, remote, abort, _limits, _routes, _telemetry);
        _clients[client] = true;
        _telemetry.Connections.Inc();
        try
        {
            await (_entrance.ClientHandler?.Invoke(client) ?? Task.CompletedTask);
        }
        finally
        {
            _clients.TryRemove(client, out _);
            _telemetry.Connections.Dec();
        }
    }

    public void Publish(string topic, byte[] payload, bool retain = false)
    {
        _routes.Deliver(topic, new ReadOnlySequence<byte>(payload));
        try
        {
            _ = _server.InjectApplicationMessage(new InjectedMqttApplicationMessage(Compose(topic, payload, retain)) { SenderClientId = "" });
        }
        catch (InvalidOperationException)
        {
            // The server has stopped, and there is no one left to tell.
        }
    }

    /// <summary>Ends the connections of accounts that have been removed, and anonymous ones once there is an account.</summary>
    public void DropRevoked()
    {
        foreach ((ClientChannel client, _) in _clients)
        {
            if (client.Account is Account account && !_logins.IsStillValid(account))
            {
                client.Abort();
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach ((ClientChannel client, _) in _clients)
        {
            client.Abort();
        }

        await _server.StopAsync(new MqttServerStopOptions());
    }

    private static MqttApplicationMessage Compose(string topic, byte[] payload, bool retain) =>
        new() { Topic = topic, PayloadSegment = payload, Retain = retain };

    private static void Refuse(InterceptingPublishEventArgs publish, MqttPubAckReasonCode reason)
    {
        publish.ProcessPublish = false;
        publish.Response.ReasonCode = reason;
    }

    private async Task LogInAsync(ValidatingConnectionEventArgs connection)
    {
        var client = (ClientChannel)connection.ChannelAdapter;
        client.Account = await _logins.CheckAsync(connection.UserName, connection.Password, connection.CancellationToken);
        connection.SessionItems[ClientKey] = client;
        if (client.Account is null)
        {
            connection.ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword;
            _telemetry.Refused("login", client.RemoteEndPoint, "wrong user name or password");
        }
    }

    private Task CheckSubscriptionAsync(InterceptingSubscriptionEventArgs subscription)
    {
        Account account = ((ClientChannel)subscription.SessionItems[ClientKey]!).Account!;
        if (!account.MaySubscribe(subscription.TopicFilter.Topic))
        {
            subscription.ProcessSubscription = false;
            subscription.Response.ReasonCode = MqttSubscribeReasonCode.NotAuthorized;
            _telemetry.Refused("permission", account.Name, "a device may subscribe only under its own id");
        }

        return Task.CompletedTask;
    }

    // A client's will comes through here too, under the same rules.
    private async Task TakeAsync(InterceptingPublishEventArgs publish)
    {
        if (publish.SessionItems[ClientKey] is not ClientChannel { Account: Account account } client)
        {
            // The gateway's own message.
            return;
        }

        MqttApplicationMessage packet = publish.ApplicationMessage;
        bool known = Topic.TryParse(packet.Topic, out Topic topic);
        if (!known || !account.MayPublish(topic))
        {
            Refuse(publish, MqttPubAckReasonCode.NotAuthorized);
            _telemetry.Refused(
                "permission", account.Name, known ? $"it may not publish to {topic}" : "it published to a topic that is not EcgEdge's");
            return;
        }

        packet.Retain &= topic.IsRetained;
        switch (topic.Type)
        {
            case MessageType.Config:
                await TakeConfigAsync(publish, topic);
                break;
            case MessageType.Inject:
                _routes.Deliver(packet.Topic, packet.Payload);
                break;
            case not MessageType.InjectAck:
                TakeFromDevice(publish, topic, client);
                break;
        }
    }

    private void TakeFromDevice(InterceptingPublishEventArgs publish, Topic topic, ClientChannel client)
    {
        byte[] payload = publish.ApplicationMessage.Payload.ToArray();
        if (SilenceAlarms.IsOne(topic, payload))
        {
            // Forwarded by another gateway. This one judges silence itself, and a refusal would stop that forwarding.
            publish.ProcessPublish = false;
            return;
        }

        Message message = _ingestor.Read(topic, payload);
        Task? stored = client.IsGateway ? message.WhenStored() : null;
        if (!_ingestor.Offer(message))
        {
            publish.Response.ReasonCode = MqttPubAckReasonCode.QuotaExceeded;

            // The first_seq of a forwarded message behind this one could pass it, and it would then be taken for a repeat.
            publish.CloseConnection = client.IsGateway;
        }
        else if (stored is not null)
        {
            client.ConfirmAfter(stored);
        }

        if (message.Fault is not null)
        {
            Refuse(publish, MqttPubAckReasonCode.PayloadFormatInvalid);
        }
        else if (topic.IsSequenced && client.Repeats.IsRepeat(message))
        {
            publish.ProcessPublish = false;
        }
    }

    // What a config says is for the device to judge. A retained one is confirmed to its sender only once it will survive a restart.
    private async Task TakeConfigAsync(InterceptingPublishEventArgs publish, Topic topic)
    {
        MqttApplicationMessage packet = publish.ApplicationMessage;
        if (packet.Retain)
        {
            var message = new Message(topic, packet.Payload.ToArray(), Clock.NowMs);
            Task stored = message.WhenStored();
            if (!System.Text.Unicode.Utf8.IsValid(message.Payload) || message.Payload.Contains((byte)0))
            {
                message.Fault = "not UTF-8 text";
                Refuse(publish, MqttPubAckReasonCode.PayloadFormatInvalid);
            }

            _telemetry.Received(message);
            bool settled = _ingestor.Offer(message) && await Task.WhenAny(stored, Task.Delay(ConfigPatience)) == stored;
            if (publish.ProcessPublish && (!settled || message.Fault is not null))
            {
                publish.Response.ReasonCode = MqttPubAckReasonCode.ImplementationSpecificError;
                publish.Response.ReasonString = "Delivered, but not stored: it may not survive a restart of the gateway.";
            }
        }

        if (publish.ProcessPublish)
        {
            _routes.Deliver(packet.Topic, packet.Payload);
        }
    }

    /// <summary>How MQTTnet lets a host bring its own connections.</summary>
    private sealed class Entrance : IMqttServerAdapter
    {
        public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

        public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger) => Task.CompletedTask;

        public Task StopAsync() => Task.CompletedTask;

        public void Dispose()
        {
        }
    }
}
