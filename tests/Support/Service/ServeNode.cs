using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace AreaActors.TestSupport;

/// <summary><c>serve</c> at one address, which can be ended and started again.</summary>
internal sealed partial class ServeNode(WorkFolder folder, string database, double speed) : IDisposable
{
    private readonly List<ToolProcess> runs = [];

    public int HttpPort { get; } = FreePorts.Next();

    /// <summary>Used only by the node of a cluster.</summary>
    public int ClusterPort { get; } = FreePorts.Next();

    public Uri Url => new($"http://127.0.0.1:{HttpPort}");

    public string ClusterAddress => $"127.0.0.1:{ClusterPort}";

    public double Speed { get; set; } = speed;

    public List<string> Options { get; } = [];

    public Dictionary<string, string> Settings { get; } = [];

    public Launcher? Launcher { get; set; }

    public IReadOnlyList<ToolProcess> Runs
    {
        get
        {
            lock (runs)
            {
                return [.. runs];
            }
        }
    }

    /// <summary>The latest run.</summary>
    public ToolProcess Process => Runs[^1];

    /// <summary>Whether a line of the log is about a bag, a request or a cell.</summary>
    public static bool IsRoutine(string line) => Routine().IsMatch(line);

    public void Start()
    {
        string[] arguments =
        [
            "serve",
            "--layout",
            folder.LayoutFile,
            "--db",
            database,
            "--urls",
            $"http://127.0.0.1:{HttpPort}",
            "--speed",
            Speed.ToString(CultureInfo.InvariantCulture),
            .. Options,
        ];
        lock (runs)
        {
            runs.Add(new ToolProcess(arguments, Launcher, Settings));
        }
    }

    public async Task StartAsync()
    {
        Start();
        await Wait.UntilAsync("the store is ready", async () =>
            Process.HasExited ? throw new InvalidOperationException($"serve has exited:\n{Process.Output}") : await IsReadyAsync()
        );
    }

    public async Task<bool> IsReadyAsync() =>
        (await Http.TrySendAsync(Url, HttpCall.Get("/health/ready")))?.Status == HttpStatusCode.OK;

    /// <summary>Sends SIGTERM, and gives the exit code.</summary>
    public Task<int> StopAsync()
    {
        var run = Process;
        run.Signal("TERM");
        return run.ExitCodeAsync();
    }

    /// <summary>The end of each run's log, to explain a failure.</summary>
    public string LogTails(int lines = 60) =>
        string.Join(
            '\n',
            Runs.SelectMany(
                (run, i) =>
                    run.Lines.Where(line => !IsRoutine(line)).TakeLast(lines).Prepend($"--- {Url} {ClusterAddress}, run {i + 1}")
            )
        );

    public void Dispose()
    {
        foreach (var run in Runs)
        {
            run.Dispose();
        }
    }

    [GeneratedRegex(" INF (Bag|Request|Cell) ")]
    private static partial Regex Routine();
}
