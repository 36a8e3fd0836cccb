using System.Net;
using System.Net.Sockets;

namespace AreaActors.TestSupport;

/// <summary>
/// Loopback ports below those that the system hands out, so that no outgoing connection takes one while its server restarts.
/// Test projects run side by side, so each process takes its ports from blocks of its own. It owns a block by listening on the
/// block's first port until it exits.
/// </summary>
internal static class FreePorts
{
    private const int BlockSize = 100;
    private const int FirstBlock = 120;
    private const int Blocks = 200;

    private static readonly Lock Gate = new();
    private static readonly List<TcpListener> OwnedBlocks = [];
    private static readonly Queue<int> Unused = [];

    public static int Next()
    {
        lock (Gate)
        {
            while (true)
            {
                if (!Unused.TryDequeue(out var port))
                {
                    TakeBlock();
                    continue;
                }

                using var probe = TryListen(port);
                if (probe is not null)
                {
                    return port;
                }
            }
        }
    }

    private static void TakeBlock()
    {
        var first = (FirstBlock + Random.Shared.Next(Blocks)) * BlockSize;
        if (TryListen(first) is { } listener)
        {
            OwnedBlocks.Add(listener);
            Enumerable.Range(first + 1, BlockSize - 1).ToList().ForEach(Unused.Enqueue);
        }
    }

    private static TcpListener? TryListen(int port)
    {
        var listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
            return listener;
        }
        catch (SocketException taken) when (taken.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
        {
            listener.Dispose();
            return null;
        }
    }
}
