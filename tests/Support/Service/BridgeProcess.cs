using System.Globalization;
using System.Net;

namespace AreaActors.TestSupport;

/// <summary>One run of <c>vda5050 bridge</c>. Disposing of it kills it.</summary>
internal sealed class BridgeProcess : IDisposable
{
    public BridgeProcess(
        Uri store,
        string broker,
        string fleetFile,
        Dictionary<string, string>? environment = null,
        params string[] options
    ) =>
        Process = new(
            ["vda5050", "bridge", "--url", $"{store}", "--broker", broker, "--fleet", fleetFile, "--urls", $"{Url}", .. options],
            environment: environment
        );

    public Uri Url { get; } = new($"http://127.0.0.1:{FreePorts.Next()}");

    public ToolProcess Process { get; }

    public Task ReadyAsync() =>
        Wait.UntilAsync("the bridge is ready", async () =>
            Process.HasExited
                ? throw new InvalidOperationException($"The bridge has exited:\n{Process.Output}")
                : (await Http.TrySendAsync(Url, HttpCall.Get("/health/ready")))?.Status == HttpStatusCode.OK
        );

    /// <summary>How many messages have had this result.</summary>
    public async Task<long> ReceivedAsync(string result)
    {
        var lines = (await new StoreClient(Url).DemandAsync(HttpCall.Get("/metrics"))).Text.Split('\n');
        var line = lines.Single(line =>
            line.StartsWith("areaactors_bridge_messages_received_total{", StringComparison.Ordinal)
            && line.Contains($"\"{result}\"", StringComparison.Ordinal)
        );
        return long.Parse(line.Split(' ')[1], CultureInfo.InvariantCulture);
    }

    public void Dispose() => Process.Dispose();
}
