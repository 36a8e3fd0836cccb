using System.Net;
using System.Net.Sockets;

namespace AreaActors.TestSupport;

/// <summary>
/// Loopback ports below those that the system hands out, so that no outgoing connection takes one while its server restarts.
/// </summary>
internal static class FreePorts
{
    private static int last = Random.Shared.Next(12_000, 30_000);

    public static int Next()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref last);
            using var listener = new TcpListener(IPAddress.Loopback, port);
            try
            {
                listener.Start();
                return port;
            }
            catch (SocketException taken)
                when (taken.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
            {
                continue;
            }
        }
    }
}
