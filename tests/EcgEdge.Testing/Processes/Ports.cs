using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace EcgEdge.Testing.Processes;

public static class Ports
{
    private static readonly ConcurrentDictionary<int, bool> Given = new();

    /// <summary>A loopback port that nothing listens on. It is below those that the system hands out, so it stays free while a server restarts.</summary>
    public static int Free()
    {
        while (true)
        {
            int port = Random.Shared.Next(12_000, 32_000);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                if (Given.TryAdd(port, true))
                {
                    return port;
                }
            }
            catch (SocketException)
            {
                // In use.
            }
        }
    }
}
