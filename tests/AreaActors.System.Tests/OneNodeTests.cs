using System.Net;
using AreaActors.Files.Workloads;
using AreaActors.Simulation;
using Xunit.Abstractions;

namespace AreaActors.SystemTests;

/// <summary>One real process on a SQLite file, under load.</summary>
public sealed class OneNodeTests(ITestOutputHelper output) : IAsyncLifetime, IDisposable
{
    private readonly WorkFolder folder = new(MixedLoad.SmallStore);
    private string database = "";
    private ServeNode node = null!;
    private MixedLoad load = null!;

    [Fact]
    public async Task Twelve_kills_lose_nothing_and_repeat_nothing()
    {
        await StartUnderLoadAsync();
        var random = new SeededRandom(1);
        for (var i = 0; i < 12; i++)
        {
            await load.ProgressAsync(random.Next(20, 150));
            node.Process.Kill();
            if (i % 4 == 1)
            {
                await KillWhileRecoveringAsync();
            }

            await node.StartAsync();
        }

        await load.ProgressAsync(20);
        output.WriteLine(await load.AccountForEverythingAsync(folder, database));
        Assert.Equal(
            [RowKind.Arrive, RowKind.Request, RowKind.Fetch, RowKind.Rebook, RowKind.Cancel, RowKind.Block, RowKind.Unblock],
            load.Exchanges.Where(exchange => exchange.Answer.Succeeded).Select(exchange => exchange.Row.Kind).Distinct().Order()
        );
        Assert.True(load.Stream.Streams > 1 && load.Client.Unanswered > 0, "The load never noticed a kill.");
    }

    [UnixFact]
    public async Task Sigterm_stops_it_cleanly_and_work_goes_on_after_a_restart()
    {
        await StartUnderLoadAsync();
        await load.ProgressAsync(100);

        Assert.Equal(0, await node.StopAsync());
        Assert.DoesNotContain(node.Process.Lines, line =>
            line.Contains(" ERR ") || line.Contains(" FTL ") || line.Contains("Exception")
        );

        await node.StartAsync();
        output.WriteLine(await load.AccountForEverythingAsync(folder, database));
    }

    [Fact]
    public async Task A_second_process_on_the_file_is_refused_and_the_first_carries_on()
    {
        await StartUnderLoadAsync();

        // Twice, since a refused process that removed the lock would let the next one in.
        for (var i = 0; i < 2; i++)
        {
            using var second = new ServeNode(folder, database, MixedLoad.Speed);
            second.Start();
            Assert.Equal(2, await second.Process.ExitCodeAsync());
            Assert.Contains("is in use by another process", Assert.Single(second.Process.Lines));
        }

        await load.ProgressAsync(20);
        output.WriteLine(await load.AccountForEverythingAsync(folder, database));
    }

    [SmallDiskFact]
    public async Task A_full_disk_gives_503_and_service_returns_by_itself()
    {
        var place = Directory.CreateDirectory(folder.PathOf("disk")).FullName;
        using var disk = new SmallDisk(place);
        await StartUnderLoadAsync(Path.Combine(place, "store.db"), node => node.Launcher = disk.Launch);
        await load.ProgressAsync(100);

        var refusedBefore = load.Client.Unavailable;
        await Wait.UntilAsync("calls get 503 and health says why", async () =>
        {
            disk.Fill();
            return load.Client.Unavailable > refusedBefore + 40
                && await Http.TrySendAsync(node.Url, HttpCall.Get("/health/ready"))
                    is { Status: HttpStatusCode.ServiceUnavailable } health
                && !health.Json["journal"]!.GetValue<bool>();
        });
        Assert.Contains("disk is full", node.Process.Output);
        Assert.True((await load.Client.SendAsync(HttpCall.Get("/health/live"))).Succeeded);

        disk.Free();
        await load.ProgressAsync(50);
        output.WriteLine(await load.AccountForEverythingAsync(folder, database, disk.Launch));
    }

    [Fact]
    public async Task An_external_floor_and_the_store_each_outlive_the_other()
    {
        await StartUnderLoadAsync(adjust: node => node.Options.AddRange(["--floor", "external"]));
        for (var i = 0; i < 3; i++)
        {
            // Leaving the block kills the floor, with shuttles under way.
            using var killedFloor = StartFloor();
            await ShuttlesDeliverAsync();
            if (i > 0)
            {
                node.Process.Kill();
                await node.StartAsync();
                await ShuttlesDeliverAsync();
            }
        }

        node.Process.Kill();
        using var floor = StartFloor();
        await node.StartAsync();
        output.WriteLine(await load.AccountForEverythingAsync(folder, database));
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await load.DisposeAsync();
        output.WriteLine(node.LogTails());
    }

    public void Dispose()
    {
        node.Dispose();
        folder.Dispose();
    }

    private async Task StartUnderLoadAsync(string? file = null, Action<ServeNode>? adjust = null)
    {
        database = file ?? folder.PathOf("store.db");
        node = new ServeNode(folder, database, MixedLoad.Speed);
        load = new MixedLoad(new StoreClient(node.Url), folder.Layout);
        adjust?.Invoke(node);
        await node.StartAsync();
        load.Start();
    }

    private async Task KillWhileRecoveringAsync()
    {
        node.Start();
        await Wait.UntilAsync("the store is opened", () => node.Process.Output.Contains("Opened"));
        node.Process.Kill();
    }

    private ToolProcess StartFloor() => new(["emulate-floor", "--url", node.Url.ToString()]);

    private async Task ShuttlesDeliverAsync()
    {
        var before = (await load.Client.StatusAsync()).Delivered;
        await Wait.UntilAsync("more bags are delivered", () => load.Stream.Delivered >= before + 8);
    }
}
