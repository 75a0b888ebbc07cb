using EcgEdge.Gateway.Access;
using EcgEdge.Gateway.Broker;
using EcgEdge.Gateway.Forwarding;
using EcgEdge.Gateway.Monitoring;
using EcgEdge.Gateway.Store;

namespace EcgEdge.Gateway.Http;

/// <summary>What the listening side needs from the rest of the gateway. The broker is null when an outside one is used.</summary>
internal sealed record WebParts(
    Database Database, Logins Logins, EmbeddedBroker? Broker, IReadOnlyList<Forwarder> Forwarders, Health Health, Telemetry Telemetry);
