using System.Net;
using System.Net.Sockets;

namespace AreaActors.SystemTests;

/// <summary>Carries the connections to a loopback port in one network to the same port in another.</summary>
internal sealed class Relay : IAsyncDisposable
{
    private readonly CancellationTokenSource ending = new();
    private readonly IPEndPoint address;
    private readonly Socket listener;
    private readonly Func<Socket> newFarSocket;
    private readonly Task accepting;
    private volatile bool isCut;

    public Relay(int port, Func<Socket> newNearSocket, Func<Socket> newFarSocket)
    {
        (address, listener, this.newFarSocket) = (new IPEndPoint(IPAddress.Loopback, port), newNearSocket(), newFarSocket);
        listener.Bind(address);
        listener.Listen();
        accepting = Task.Run(AcceptAsync);
    }

    /// <summary>
    /// While cut, nothing passes and neither end is told, as with a pulled cable. What was held up arrives afterwards.
    /// </summary>
    public bool IsCut
    {
        get => isCut;
        set => isCut = value;
    }

    public static Socket NewSocket() => new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };

    public async ValueTask DisposeAsync()
    {
        await ending.CancelAsync();
        await accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        listener.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            // A connection that fails is closed at both ends, which is all that there is to do about it.
            _ = CarryAsync(await listener.AcceptAsync(ending.Token));
        }
    }

    private async Task CarryAsync(Socket accepted)
    {
        using var near = accepted;
        await WhileCutAsync();
        using var far = newFarSocket();
        await far.ConnectAsync(address, ending.Token);
        await Task.WhenAny(CopyAsync(near, far), CopyAsync(far, near));
        await WhileCutAsync();
    }

    private async Task CopyAsync(Socket from, Socket to)
    {
        var buffer = new byte[1 << 16];
        while (await from.ReceiveAsync(buffer, ending.Token) is > 0 and var length)
        {
            await WhileCutAsync();
            await to.SendAsync(buffer.AsMemory(0, length), ending.Token);
        }
    }

    private async Task WhileCutAsync()
    {
        while (isCut)
        {
            await Task.Delay(50, ending.Token);
        }
    }
}
