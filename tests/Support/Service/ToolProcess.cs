using System.Collections.Concurrent;
using System.Diagnostics;

namespace AreaActors.TestSupport;

/// <summary>Starts a program, perhaps in a namespace of the test's own.</summary>
internal delegate Process Launcher(ProcessStartInfo start);

/// <summary>One run of the built <c>area-actors.dll</c>, or of another program. Disposing of it kills it.</summary>
internal sealed class ToolProcess : IDisposable
{
    private const int LinesKept = 20_000;

    private static readonly string[] SettingPrefixes =
    [
        "AREAACTORS_",
        "ASPNETCORE_",
        "ShuttleStore",
        "Server_",
        "Kestrel_",
        "Urls",
        "OTEL_",
    ];

    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = new();
    private readonly Task reading;

    public ToolProcess(
        IEnumerable<string> arguments,
        Launcher? launcher = null,
        IReadOnlyDictionary<string, string>? environment = null,
        string? program = null
    )
    {
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(
            program ?? dotnet,
            program is null ? [Path.Combine(AppContext.BaseDirectory, "area-actors.dll"), .. arguments] : arguments
        )
        {
            RedirectStandardInput = program is not null,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A developer's own settings must not point a test at a real store.
        foreach (
            var name in start
                .Environment.Keys.Where(name =>
                    SettingPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
                )
                .ToList()
        )
        {
            start.Environment.Remove(name);
        }

        // A killed runtime would leave its diagnostic pipes in the temporary folder.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        process = launcher is null ? Process.Start(start)! : launcher(start);
        reading = Task.WhenAll(Keep(process.StandardOutput), Keep(process.StandardError));
    }

    public bool HasExited => process.HasExited;

    /// <summary>The latest lines of standard output and standard error.</summary>
    public IReadOnlyCollection<string> Lines => lines;

    public string Output => string.Join('\n', lines);

    public double ResidentMegabytes
    {
        get
        {
            process.Refresh();
            return process.WorkingSet64 / 1e6;
        }
    }

    /// <summary>The most that has ever been resident.</summary>
    public double PeakMegabytes
    {
        get
        {
            process.Refresh();
            return process.PeakWorkingSet64 / 1e6;
        }
    }

    public TimeSpan ProcessorTime => process.TotalProcessorTime;

    /// <summary>Runs a command to its end, and gives its output. Any exit code but 0 is a failure.</summary>
    public static async Task<string> RunAsync(string[] arguments, Launcher? launcher = null)
    {
        using var tool = new ToolProcess(arguments, launcher);
        var exitCode = await tool.ExitCodeAsync();
        return exitCode == 0
            ? tool.Output
            : throw new InvalidOperationException($"area-actors {arguments[0]} exited with {exitCode}:\n{tool.Output}");
    }

    public async Task<int> ExitCodeAsync()
    {
        await Task.WhenAll(process.WaitForExitAsync(), reading).WaitAsync(Wait.Timeout);
        return process.ExitCode;
    }

    /// <summary>Writes a line to the standard input of another program.</summary>
    public void Type(string line) => process.StandardInput.WriteLine(line);

    /// <param name="name">As the shell's <c>kill -s</c> takes it, such as TERM or STOP.</param>
    public void Signal(string name)
    {
        using var shell = Process.Start("sh", ["-c", $"kill -s {name} {process.Id}"]);
        shell.WaitForExit();
    }

    /// <summary>Sends SIGKILL, and returns once the process has gone.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        reading.Wait();
        process.Dispose();
    }

    // Reading a pipe blocks a thread, and the pool's are needed for the load.
    private Task Keep(StreamReader reader) =>
        Task.Factory.StartNew(
            () =>
            {
                while (reader.ReadLine() is { } line)
                {
                    lines.Enqueue(line);
                    if (lines.Count > LinesKept)
                    {
                        lines.TryDequeue(out _);
                    }
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
}
