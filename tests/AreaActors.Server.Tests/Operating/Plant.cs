using System.Text.Json;
using System.Text.Json.Nodes;
using AreaActors.Cli;
using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Simulation.Floor;
using AreaActors.Web.Floor;
using AreaActors.Web.Http;

namespace AreaActors.Server.Tests;

/// <summary>
/// A store with <c>--floor external</c>, and the shuttles as they really stand. Its controller runs only while a test waits. It
/// carries out the orders that can be carried out, reports just that, and says nothing of the others.
/// </summary>
internal sealed class Plant(TestStore store) : IAsyncDisposable
{
    private static readonly Layout Tiny = Layout.Read(Repository.LayoutPath("tiny"));

    private readonly HashSet<(string Area, long Order)> begun = [];
    private FloorEmulator drives = new(Tiny);

    public TestStore Store => store;

    public Dictionary<string, Cell> Shuttles { get; } = [];

    /// <summary>The bags that really wait at the input.</summary>
    public HashSet<string> AtInput { get; } = [];

    /// <summary>The bags whose shuttles do not start.</summary>
    public HashSet<string> Dead { get; } = [];

    /// <summary>A controller is silent after one second here, and an order overdue after two.</summary>
    public static async Task<Plant> StartAsync() =>
        new(
            await TestStore.StartAsync(
                usual =>
                    usual with
                    {
                        ResendMs = usual.ResendMs / 4,
                        ResendsUntilSilent = 4,
                        ResendsUntilOverdue = 8,
                        ResendsUntilAway = 400,
                    },
                ("Server:Floor", "external")
            )
        );

    public static async Task<(int Code, string Output, string Error)> RunCommandAsync(params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new();
        return (await CommandLineApp.RunAsync(arguments, output, error), output.ToString(), error.ToString());
    }

    public async Task DoAsync(string method, string path, object? body = null) =>
        (await store.SendAsync(method, path, body)).Is(200);

    public async Task BringAsync(string bag, string flight = "F1")
    {
        AtInput.Add(bag);
        await store.AddBagAsync(bag, flight);
        await DriveUntilAsync(async () => Shuttles.ContainsKey(bag) && (await OrdersAsync()).Count == 0);
    }

    public async Task<string> RequestAsync(string flight, int? count = null) =>
        (string)(await store.SendAsync("POST", "/v1/requests", new { flight, count })).Is(201).Json["id"]!;

    /// <returns>The bags that it got.</returns>
    public async Task<IEnumerable<string>> DriveUntilDoneAsync(string request)
    {
        JsonNode? seen = null;
        await DriveUntilAsync(async () =>
            (string?)(seen = (await store.GetAsync($"/v1/requests/{request}")).Json)["state"] == "done"
        );
        return seen!["delivered"]!.AsArray().Select(bag => (string)bag!).Order();
    }

    public async Task<JsonNode> DriveUntilAlarmAsync(string kind)
    {
        JsonNode? alarm = null;
        await DriveUntilAsync(async () =>
            (alarm = (await store.ListAsync("/v1/alarms")).Find(each => (string?)each["kind"] == kind)) is not null
        );
        return alarm!;
    }

    public Task DriveUntilNoAlarmAsync() => DriveUntilAsync(async () => (await store.ListAsync("/v1/alarms")).Count == 0);

    public async Task<List<(string Area, OrderBody Order)>> OrdersAsync() =>
        [
            .. JsonSerializer
                .Deserialize<OrdersAnswer>((await store.GetAsync("/v1/floor/orders")).Is(200).Text, WireJson.Options)!
                .Areas.SelectMany(area => area.Orders.Select(order => (area.Area, order))),
        ];

    public void ForgetOrders()
    {
        begun.Clear();
        drives = new FloorEmulator(Tiny);
    }

    public Task<(int Code, string Output, string Error)> StocktakeAsync(IEnumerable<string> rows, params string[] options) =>
        RunCommandAsync([
            "stocktake",
            store.Folder.Write("count.csv", string.Join('\n', rows.Prepend("bag,flight,x,y"))),
            "--url",
            store.Url,
            .. options,
        ]);

    /// <summary>No alarm or order is left, the books show the floor as it is, and the export verifies.</summary>
    public async Task AssertSoundAsync()
    {
        await DriveUntilNoAlarmAsync();
        await DriveUntilAsync(async () => (await OrdersAsync()).Count == 0);
        Assert.Equal(
            Shuttles.Select(shuttle => $"{shuttle.Key} [{shuttle.Value.X},{shuttle.Value.Y}]").Order(),
            (await store.ListAsync("/v1/bags?state=stored")).Select(bag => $"{bag["id"]} {bag["cell"]!.ToJsonString()}").Order()
        );

        await store.StopAsync();
        string[] files = ["--workload", store.Folder.PathOf("day.csv"), "--trace", store.Folder.PathOf("day.jsonl")];
        var exported = await RunCommandAsync(["export", "--db", store.Database, .. files]);
        Assert.True(exported.Code == 0, exported.Error);
        var verified = await RunCommandAsync(["verify", "--layout", Repository.LayoutPath("tiny"), .. files]);
        Assert.True(
            verified.Code == 0,
            $"{verified.Output}{verified.Error}{File.ReadAllText(files[1])}{File.ReadAllText(files[3])}"
        );
    }

    public ValueTask DisposeAsync() => store.DisposeAsync();

    private Task DriveUntilAsync(Func<Task<bool>> holds) => Wait.UntilAsync("the plant gets there", async () =>
        {
            while (!await holds())
            {
                if (!await DriveAsync())
                {
                    return false;
                }
            }

            return true;
        });

    /// <summary>Starts every new order that can be carried out, lets them end, and reports. False if there was none.</summary>
    private async Task<bool> DriveAsync()
    {
        var orders = (await OrdersAsync()).Where(open => CanBegin(open.Order) && begun.Add((open.Area, open.Order.Id))).ToList();
        var (nowMs, reports) = (await NowMsAsync(), new List<ReportBody>());
        drives.Mishaps = order => Dead.Contains(order.Bag) ? new Mishap(1, StallsAfter: 0) : Mishap.None;
        foreach (var area in orders.GroupBy(open => open.Area, open => open.Order.ToFloor()))
        {
            drives.Release(new FloorRelease(area.Key, [.. area], 0), new Listener(area.Key, nowMs, reports));
        }

        drives.ReportUpTo(long.MaxValue);
        reports.RemoveAll(report => report.Outcome is FloorOutcome.Started or FloorOutcome.Passed);
        foreach (var report in reports)
        {
            Move(orders.Single(open => (open.Area, open.Order.Id) == (report.Area, report.Order)).Order, report);
        }

        Assert.Distinct(Shuttles.Values);
        if (reports.Count > 0)
        {
            while (await NowMsAsync() < reports.Max(report => report.TimeMs))
            {
                await Task.Delay(5);
            }

            (
                await store.SendAsync(
                    "POST",
                    "/v1/floor/reports",
                    JsonSerializer.Serialize(new ReportsBody(reports), WireJson.Options)
                )
            ).Is(204);
        }

        return reports.Count > 0;
    }

    private bool CanBegin(OrderBody order) =>
        order.Bag is null
        || (
            order.Action == FloorAction.Load
                ? AtInput.Contains(order.Bag)
                : Shuttles.GetValueOrDefault(order.Bag) == order.ToFloor().From
        );

    private void Move(OrderBody order, ReportBody report)
    {
        if (order.Action == FloorAction.Move || (order.Action, report.Outcome) is (FloorAction.Load, FloorOutcome.Finished))
        {
            AtInput.Remove(order.Bag!);
            Shuttles[order.Bag!] = report.ToFloor().Cell;
        }
        else if ((order.Action, report.Outcome) is (FloorAction.Unload, FloorOutcome.Finished))
        {
            Shuttles.Remove(order.Bag!);
        }
    }

    private async Task<long> NowMsAsync() => (long)(await store.GetAsync("/v1/floor/clock")).Json["nowMs"]!;

    private sealed class Listener(string area, long nowMs, List<ReportBody> heard) : IFloorListener
    {
        public long NowMs => nowMs;

        public void Report(IReadOnlyList<FloorReport> reports) =>
            heard.AddRange(reports.Select(report => ReportBody.Of(area, report)));
    }
}
