using System.ComponentModel;
using System.Diagnostics;

namespace AreaActors.SystemTests;

/// <summary>
/// Linux namespaces of the test's own, held by a process that waits. They go with their last process, so nothing is left behind.
/// </summary>
internal sealed class Namespaces : IDisposable
{
    private readonly string[] kinds;
    private readonly Process holder;

    /// <param name="kinds">Such as <c>--net</c>. With <c>--user</c>, the test need not be root.</param>
    /// <param name="setUp">A command to run inside first.</param>
    /// <exception cref="Win32Exception">It is not allowed here, or a program is missing.</exception>
    public Namespaces(string[] kinds, params string[] setUp)
    {
        this.kinds = kinds;
        string[] asRoot = kinds.Contains("--user") ? ["--map-root-user"] : [];
        holder = Process.Start(
            new ProcessStartInfo(
                "unshare",
                [.. kinds, .. asRoot, "sh", "-c", "\"$@\" && echo ready && read -r line", "sh", .. setUp]
            )
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        if (holder.StandardOutput.ReadLine() != "ready")
        {
            var reason = holder.StandardError.ReadToEnd();
            Dispose();
            throw new Win32Exception(reason);
        }
    }

    /// <summary>Where the namespaces, and the files in them, can be reached from outside.</summary>
    public string ProcessFolder => $"/proc/{holder.Id}";

    public static bool CanMake(Func<IDisposable> make)
    {
        try
        {
            make().Dispose();
            return true;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    public Process Launch(ProcessStartInfo start)
    {
        string[] prefix = ["--target", $"{holder.Id}", .. kinds, "--preserve-credentials", start.FileName];
        foreach (var (i, argument) in prefix.Index())
        {
            start.ArgumentList.Insert(i, argument);
        }

        start.FileName = "nsenter";
        return Process.Start(start)!;
    }

    public void Dispose()
    {
        holder.Kill();
        holder.WaitForExit();
        holder.Dispose();
    }
}
