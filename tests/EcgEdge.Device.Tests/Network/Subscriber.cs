using System.Text.Json;
using EcgEdge.Testing.Processes;

namespace EcgEdge.Device.Tests.Network;

/// <summary>What <c>mosquitto_sub</c> sees of one device.</summary>
internal sealed class Subscriber(ChildProcess process, string deviceId) : IDisposable
{
    public static async Task<Subscriber> StartAsync(int port, string deviceId) => new(await Mosquitto.SubscribeAsync(port, $"ecgedge/{deviceId}/#"), deviceId);

    public Published[] On(string name) =>
        [.. Mosquitto.Payloads(process, $"ecgedge/{deviceId}/{name}").Select(payload => new Published(name, JsonElement.Parse(payload), false, 0))];

    public Task UntilAsync(string name, Func<Published, bool> condition) => Wait.UntilAsync(() => On(name).Any(condition), $"a certain {name} message");

    public void Dispose() => process.Dispose();
}
