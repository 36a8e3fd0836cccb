using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Security.Cryptography.X509Certificates;

namespace AreaActors.TestSupport;

/// <summary>
/// A PostgreSQL server of the tests' own, on loopback and in a temporary folder. It starts when first asked for a database.
/// </summary>
public sealed class PostgresServer : IDisposable
{
    private readonly Lock gate = new();
    private readonly PosixSignalRegistration[] interruptions;
    private string? folder;
    private int port;
    private int databases;

    // The server detaches itself, so it would outlive a run that is ended by Ctrl+C or a time-out.
    public PostgresServer() =>
        interruptions = [
            .. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM }.Select(signal =>
                PosixSignalRegistration.Create(signal, _ => Remove())
            ),
        ];

    /// <summary>The folder of initdb and pg_ctl, or null if PostgreSQL is not installed.</summary>
    public static string? Programs { get; } = FindPrograms();

    public string Address => $"127.0.0.1:{port}";

    // PostgreSQL refuses to run as root.
    private static bool IsRoot => Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows();

    /// <summary>Makes an empty database, and gives its URL.</summary>
    public string NewDatabase()
    {
        lock (gate)
        {
            if (folder is null)
            {
                Run("initdb", "-D", TakePlace(), "-A", "trust", "-U", "postgres", "--no-sync");
                Start();
            }

            Run("createdb", "-h", "127.0.0.1", "-p", $"{port}", "-U", "postgres", $"store{++databases}");
            return $"postgres://postgres@127.0.0.1:{port}/store{databases}";
        }
    }

    /// <summary>Starts a copy of a running server that follows it, and that its commits may wait for.</summary>
    public void StandByFor(PostgresServer primary, bool isSynchronous = true)
    {
        Run("pg_basebackup", "-d", $"postgres://postgres@{primary.Address}", "-D", TakePlace(), "-R", "-c", "fast", "--no-sync");
        Start();
        if (isSynchronous)
        {
            primary.Configure("synchronous_standby_names = '*'");
        }
    }

    public void Promote() => Run("pg_ctl", "-D", folder!, "-w", "promote");

    /// <summary>Offers TLS from now on, with the certificate and key of a PKCS#12 file.</summary>
    public void OfferTls(string file)
    {
        using var certificate = X509CertificateLoader.LoadPkcs12FromFile(file, null, X509KeyStorageFlags.Exportable);
        using var key = certificate.GetECDsaPrivateKey()!;
        var keyFile = Path.Combine(folder!, "server.key");
        File.WriteAllText(Path.Combine(folder!, "server.crt"), certificate.ExportCertificatePem());
        File.WriteAllText(keyFile, key.ExportPkcs8PrivateKeyPem());
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(keyFile, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        }

        if (IsRoot)
        {
            using var owning = Process.Start("chown", ["postgres", keyFile]);
            owning.WaitForExit();
        }

        Configure("ssl = on");
    }

    public void Start() =>
        Run(
            "pg_ctl",
            "-D",
            folder!,
            "-l",
            Path.Combine(folder!, "log"),
            "-o",
            $"-c listen_addresses=127.0.0.1 -c unix_socket_directories= -p {port}",
            "-w",
            "start"
        );

    /// <summary>Stops it as a crash would.</summary>
    public void Stop() => Run("pg_ctl", "-D", folder!, "-m", "immediate", "-w", "stop");

    public void Dispose()
    {
        Array.ForEach(interruptions, interruption => interruption.Dispose());
        Remove();
    }

    private string TakePlace()
    {
        (folder, port) = (Path.Combine(Path.GetTempPath(), $"area-actors-postgres-{Guid.NewGuid():N}"), FreePorts.Next());
        return folder;
    }

    // A restart, unlike a reload, has taken effect when it returns.
    private void Configure(string setting)
    {
        File.AppendAllLines(Path.Combine(folder!, "postgresql.conf"), [setting]);
        Run("pg_ctl", "-D", folder!, "-m", "fast", "-w", "stop");
        Start();
    }

    private void Remove()
    {
        lock (gate)
        {
            if (Directory.Exists(folder))
            {
                if (File.Exists(Path.Combine(folder, "postmaster.pid")))
                {
                    Stop();
                }

                Directory.Delete(folder, recursive: true);
            }
        }
    }

    private static string? FindPrograms()
    {
        const string Debian = "/usr/lib/postgresql";
        var installed = Directory.Exists(Debian)
            ? Directory.GetDirectories(Debian).Select(version => Path.Combine(version, "bin"))
            : [];
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return installed
            .Concat(path)
            .FirstOrDefault(place => File.Exists(Path.Combine(place, OperatingSystem.IsWindows() ? "initdb.exe" : "initdb")));
    }

    private static void Run(string name, params string[] arguments)
    {
        var program = Path.Combine(Programs ?? throw new InvalidOperationException("PostgreSQL is not installed."), name);
        var start = IsRoot
            ? new ProcessStartInfo("runuser", ["-u", "postgres", "--", program, .. arguments])
            : new ProcessStartInfo(program, arguments);
        (start.RedirectStandardOutput, start.RedirectStandardError, start.WorkingDirectory) = (true, true, Path.GetTempPath());
        using var process = Process.Start(start)!;
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{name} failed: {process.StandardError.ReadToEnd()}");
        }
    }
}
