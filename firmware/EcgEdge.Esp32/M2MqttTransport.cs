using System;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using EcgEdge.Device;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Messages;

namespace EcgEdge.Esp32;

/// <summary>The firmware's MQTT client on a board: a new M2Mqtt client for each connection, speaking 3.1.1.</summary>
internal sealed class M2MqttTransport : IMqttTransport
{
    private const ushort KeepAliveSeconds = 15;

    /// <summary>M2Mqtt's queue has no bound of its own. With one, a socket that has stalled makes Publish throw, and the link is made anew.</summary>
    private const int QueueLength = 12;

    /// <summary>Nothing longer is meant for a device, so no more than this is decoded.</summary>
    private const int LongestPayload = 600;

    private readonly BoardSettings _settings;
    private readonly WifiStation _wifi;
    private readonly X509Certificate? _authority;
    private MqttClient? _client;
    private MqttReceiver? _receiver;

    public M2MqttTransport(BoardSettings settings, WifiStation wifi, X509Certificate? authority)
    {
        _settings = settings;
        _wifi = wifi;
        _authority = authority;
    }

    public bool IsConnected => _client is not null && _client.IsConnected;

    public void Connect(string clientId, string willTopic, string willPayload, string[] subscriptions, MqttReceiver receiver)
    {
        try
        {
            _wifi.Join();
            _receiver = receiver;
            _client = new MqttClient(
                _settings.BrokerHost, _settings.BrokerPort, _settings.Tls, _authority, null, _settings.Tls ? MqttSslProtocols.TLSv1_2 : MqttSslProtocols.None);
            _client.Settings.InflightQueueSize = QueueLength;
            _client.MqttMsgPublishReceived += OnMessage;
            MqttReasonCode code = _client.Connect(
                clientId, _settings.Username, _settings.Password, willRetain: true, MqttQoSLevel.AtMostOnce, willFlag: true, willTopic, willPayload, cleanSession: true, KeepAliveSeconds);
            if (code != MqttReasonCode.Success)
            {
                throw new InvalidOperationException("The broker refuses the connection, code " + ((int)code).ToString() + ".");
            }

            // The levels are all 0, which is at most once.
            _client.Subscribe(subscriptions, new MqttQoSLevel[subscriptions.Length]);
            Console.WriteLine("Connected to " + _settings.BrokerHost + ".");
        }
        catch (Exception failure)
        {
            Console.WriteLine("No connection: " + failure.Message);
            throw;
        }
    }

    public void Publish(string topic, string payload, bool retain) =>
        _client!.Publish(topic, Encoding.UTF8.GetBytes(payload), null, null, MqttQoSLevel.AtMostOnce, retain);

    /// <summary>A board only ever leaves a connection that is broken. So it sends no DISCONNECT, which could block, and lets the will go out.</summary>
    public void Disconnect()
    {
        MqttClient? client = _client;
        _client = null;
        client?.Dispose();
    }

    private void OnMessage(object sender, MqttMsgPublishEventArgs message)
    {
        try
        {
            int length = message.Message is null ? 0 : message.Message.Length > LongestPayload ? LongestPayload : message.Message.Length;
            string payload = length == 0 ? "" : Encoding.UTF8.GetString(message.Message, 0, length);

            // All that a device takes is ASCII. Other bytes can make a string that throws only later, in the main loop.
            _receiver!(message.Topic, payload.Length == length ? payload : "?");
        }
        catch (Exception)
        {
            // Bytes that are no UTF-8. An exception here would close the link, and a retained message would close every new one.
        }
    }
}
