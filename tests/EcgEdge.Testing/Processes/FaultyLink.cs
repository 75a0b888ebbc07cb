using System.Net;
using System.Net.Sockets;

namespace EcgEdge.Testing.Processes;

/// <summary>A loopback port that leads to another, over a link that a test can cut or stall.</summary>
public sealed class FaultyLink : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly List<Socket> _sockets = [];
    private readonly int _targetPort;
    private volatile bool _cut;
    private volatile bool _stalled;

    public FaultyLink(int targetPort)
    {
        _targetPort = targetPort;
        _listener.Start();
        MqttUrl = $"mqtt://{_listener.LocalEndpoint}";
        _ = AcceptAsync();
    }

    public string MqttUrl { get; }

    /// <summary>Ends every connection with what is in flight, and each new one at once.</summary>
    public void Cut()
    {
        lock (_sockets)
        {
            _cut = true;
            _sockets.ForEach(socket => socket.Dispose());
            _sockets.Clear();
        }
    }

    /// <summary>Keeps the connections open, and lets nothing through.</summary>
    public void Stall() => _stalled = true;

    public void Mend() => _cut = _stalled = false;

    public void Dispose()
    {
        _listener.Dispose();
        Cut();
        _stalled = false;
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = JoinAsync(await _listener.AcceptSocketAsync());
        }
    }

    private async Task JoinAsync(Socket near)
    {
        using Socket accepted = near;
        using var far = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        near.NoDelay = far.NoDelay = true;
        lock (_sockets)
        {
            if (_cut)
            {
                return;
            }

            _sockets.AddRange(near, far);
        }

        await far.ConnectAsync(IPAddress.Loopback, _targetPort);
        await Task.WhenAny(CopyAsync(near, far), CopyAsync(far, near));
    }

    private async Task CopyAsync(Socket from, Socket to)
    {
        byte[] buffer = new byte[4096];
        for (int count; (count = await from.ReceiveAsync(buffer)) > 0;)
        {
            await Wait.UntilAsync(() => !_stalled, "the link to be mended");
            await to.SendAsync(buffer.AsMemory(0, count));
        }
    }
}
