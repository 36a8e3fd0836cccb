using System.ComponentModel;
using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace AreaActors.SystemTests;

/// <summary>A network that has nothing but its own loopback.</summary>
internal sealed class NetworkNamespace : IDisposable
{
    private readonly Namespaces network = new(["--net"], "ip", "link", "set", "lo", "up");

    public static bool IsPossible { get; } = Namespaces.CanMake(() => new NetworkNamespace());

    public Process Launch(ProcessStartInfo start) => network.Launch(start);

    /// <summary>A socket stays in the network where it was made, so the thread need only be there for that moment.</summary>
    public Socket NewSocket()
    {
        using var home = File.OpenHandle("/proc/thread-self/ns/net");
        using var inside = File.OpenHandle($"{network.ProcessFolder}/ns/net");
        Enter(inside);
        try
        {
            return Relay.NewSocket();
        }
        finally
        {
            Enter(home);
        }
    }

    public void Dispose() => network.Dispose();

    private static void Enter(SafeFileHandle network)
    {
        if (SetNamespace(network, 0) != 0)
        {
            throw new Win32Exception(Marshal.GetLastPInvokeError());
        }
    }

    [DllImport("libc", EntryPoint = "setns", SetLastError = true)]
    private static extern int SetNamespace(SafeFileHandle file, int kind);
}
