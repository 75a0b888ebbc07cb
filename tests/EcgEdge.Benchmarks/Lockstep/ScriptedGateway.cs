using System.Text.Json;
using EcgEdge.Device;

namespace EcgEdge.Benchmarks.Lockstep;

/// <summary>The far end of a lockstep device's link. It keeps to the gateway's rules for acks, and fails when it is told to.</summary>
internal sealed class ScriptedGateway(Func<long> elapsedMs) : IMqttTransport
{
    private readonly Dictionary<string, SortedDictionary<long, Published>> _streams = new() { ["beat"] = [], ["alarm"] = [] };
    private readonly Dictionary<string, long> _acked = new() { ["beat"] = 0, ["alarm"] = 0 };
    private MqttReceiver? _receiver;
    private string _prefix = "";

    /// <summary>All that arrived, repeats too.</summary>
    public List<Published> Received { get; } = [];

    public List<long> ConnectTimesMs { get; } = [];

    public IEnumerable<Published> Beats => _streams["beat"].Values;

    public IEnumerable<Published> Alarms => _streams["alarm"].Values;

    public bool Reachable { get; set; } = true;

    /// <summary>Asked for each message from the device: whether it vanishes.</summary>
    public Func<bool> LosesMessage { get; set; } = () => false;

    /// <summary>Asked for each ack: whether it vanishes.</summary>
    public Func<bool> LosesAck { get; set; } = () => false;

    /// <summary>The gateway's clock at the device's boot.</summary>
    public long BootUtcMs { get; set; } = 1_800_000_000_000;

    public bool IsConnected => Reachable && _receiver is not null;

    public IEnumerable<Published> On(string name) => Received.Where(message => message.Name == name);

    public void Connect(string clientId, string willTopic, string willPayload, string[] subscriptions, MqttReceiver receiver)
    {
        ConnectTimesMs.Add(elapsedMs());
        _receiver = Reachable ? receiver : throw new IOException("The broker is unreachable.");
        _prefix = $"ecgedge/{clientId}/";
    }

    public void Disconnect() => _receiver = null;

    public void Send(string name, string payload) => _receiver?.Invoke(_prefix + name, payload);

    public void Publish(string topic, string payload, bool retain)
    {
        if (LosesMessage())
        {
            return;
        }

        var message = new Published(topic[_prefix.Length..], JsonSerializer.Deserialize<JsonElement>(payload), retain, elapsedMs());
        Received.Add(message);
        if (_streams.TryGetValue(message.Name, out SortedDictionary<long, Published>? stream))
        {
            stream.TryAdd(message["seq"], message);
            long acked = Math.Max(_acked[message.Name], message["first_seq"] - 1);
            while (stream.ContainsKey(acked + 1))
            {
                acked++;
            }

            _acked[message.Name] = acked;
        }

        if (message.Name is "beat" or "alarm" or "status" && !LosesAck())
        {
            Send("ack", $$"""{"v":1,"boot":{{message["boot"]}},"beat_seq":{{_acked["beat"]}},"alarm_seq":{{_acked["alarm"]}},"utc_ms":{{BootUtcMs + elapsedMs()}}}""");
        }
    }
}
