using System.Diagnostics;

namespace AreaActors.SystemTests;

/// <summary>A small file system over a folder, which only the programs launched here can see.</summary>
internal sealed class SmallDisk(string folder) : IDisposable
{
    private const int Bytes = 64 << 20;

    private readonly Namespaces mounts = new(
        ["--user", "--mount"],
        "mount",
        "-t",
        "tmpfs",
        "-o",
        $"size={Bytes}",
        "tmpfs",
        folder
    );

    public static bool IsPossible { get; } = Namespaces.CanMake(() => new SmallDisk(Path.GetTempPath()));

    private string Ballast => $"{mounts.ProcessFolder}/root{folder}/ballast";

    public Process Launch(ProcessStartInfo start) => mounts.Launch(start);

    /// <summary>Takes whatever space is left.</summary>
    public void Fill()
    {
        using var ballast = new FileStream(Ballast, FileMode.Append, FileAccess.Write, FileShare.None, bufferSize: 0);
        var page = new byte[4096];
        Assert.Throws<IOException>(() =>
        {
            for (var written = 0; written <= Bytes; written += page.Length)
            {
                ballast.Write(page);
            }
        });
    }

    public void Free() => File.Delete(Ballast);

    public void Dispose() => mounts.Dispose();
}
