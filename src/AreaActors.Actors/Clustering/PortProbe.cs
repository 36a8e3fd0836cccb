using System.Net.Sockets;

namespace AreaActors.Actors.Clustering;

/// <summary>What came of connecting to a node's cluster port.</summary>
internal enum PortState
{
    /// <summary>Its process exists, however busy or frozen: the operating system accepts for it.</summary>
    Open,

    /// <summary>Its machine answers, and nothing listens there.</summary>
    Refused,

    /// <summary>Its machine or container is gone, or the way there is.</summary>
    NoAnswer,
}

internal static class PortProbe
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMilliseconds(500);

    /// <summary>Blocks for half a second at most.</summary>
    public static PortState Try(string node)
    {
        var address = new Uri($"tcp://{node}");
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.ConnectAsync(address.DnsSafeHost, address.Port).WaitAsync(Timeout).GetAwaiter().GetResult();
            return PortState.Open;
        }
        catch (Exception problem) when (problem is SocketException or TimeoutException)
        {
            return problem is SocketException { SocketErrorCode: SocketError.ConnectionRefused }
                ? PortState.Refused
                : PortState.NoAnswer;
        }
    }
}
