using System.Net.Http.Json;
using AreaActors.Cli;
using AreaActors.Domain;
using AreaActors.Server.Floor;
using AreaActors.Web.Floor;
using AreaActors.Web.Http;

namespace AreaActors.Server.Tests;

public sealed class CheckFloorTests
{
    private readonly Uri url = new($"http://127.0.0.1:{FreePorts.Next()}");

    [Fact]
    public async Task The_emulating_controller_passes()
    {
        var (code, output) = await CheckAsync(stop => RemoteEmulator.RunAsync(url, null, TextWriter.Null, stop));

        Assert.Equal((0, "The floor kept every rule."), (code, output));
    }

    [Fact]
    public async Task A_controller_that_starts_an_order_anew_when_its_report_is_not_taken_is_named()
    {
        var (code, output) = await CheckAsync(async stop =>
        {
            using var client = new FloorClient(url, null, TextWriter.Null);
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = url };
            while (true)
            {
                var open = await client.WaitForOrdersAsync(null, stop);
                ReportBody[] reports =
                [
                    .. from area in open.Areas
                    from order in area.Orders
                    select new ReportBody(area.Area, order.Id, FloorOutcome.Finished, order.To, open.NowMs, open.NowMs + 4000),
                ];
                await Task.Delay(40, stop);
                using var answer = await http.PostAsJsonAsync(
                    "/v1/floor/reports",
                    new ReportsBody(reports),
                    WireJson.Options,
                    stop
                );
            }
        });

        Assert.Equal(1, code);
        Assert.StartsWith("The floor broke the rule only-once", output);
    }

    private async Task<(int Code, string Output)> CheckAsync(Func<CancellationToken, Task> controller)
    {
        using var output = new StringWriter();
        using var stop = new CancellationTokenSource(Wait.Timeout);
        var driving = controller(stop.Token);
        var code = await CommandLineApp.RunAsync(
            ["check-floor", "--urls", url.OriginalString, "--speed", "100"],
            output,
            TextWriter.Null,
            stop.Token
        );
        await stop.CancelAsync();
        await driving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return (code, output.ToString().Trim());
    }
}
