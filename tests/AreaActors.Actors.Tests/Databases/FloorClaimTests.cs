using AreaActors.Actors.Databases;
using AreaActors.Domain;
using AreaActors.Planning;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace AreaActors.Actors.Tests;

public sealed class FloorClaimTests(PostgresServer postgres) : IClassFixture<PostgresServer>, IDisposable
{
    private const string AsFormat2 = "ALTER TABLE area_actors_store DROP COLUMN floor; UPDATE area_actors_store SET format = 2";

    private readonly Scratch scratch = new();

    [Fact]
    public async Task A_store_changes_its_floor_only_when_the_new_one_is_named()
    {
        await using (var real = await TestNode.StartAsync(scratch.Db, build: OwnFloor))
        {
            await real.QueueAsync("F", 1);
        }

        var before = File.ReadAllBytes(scratch.Db);
        Assert.Contains("--floor external", await TestNode.RefusalAsync(scratch.Db));
        Assert.Contains("--demo", await TestNode.RefusalAsync(scratch.Db, options => options.IsDemo = true, OwnFloor));
        var misnamed = await TestNode.RefusalAsync(scratch.Db, options => options.ChangeFloorTo = StoreFloor.External);
        Assert.Contains("ChangeFloorTo is External", misnamed);
        Assert.Equal(before, File.ReadAllBytes(scratch.Db));

        await (await TestNode.StartAsync(scratch.Db, options => options.ChangeFloorTo = StoreFloor.Emulator)).DisposeAsync();
        await (await TestNode.StartAsync(scratch.Db)).DisposeAsync();
        Assert.Contains("Its bags are not real", await TestNode.RefusalAsync(scratch.Db, build: OwnFloor));
    }

    [Fact]
    public async Task A_demo_on_an_external_floor_starts_again()
    {
        for (var start = 1; start <= 2; start++)
        {
            await using var node = await TestNode.StartAsync(scratch.Db, options => options.IsDemo = true, OwnFloor);
            await node.QueueAsync($"F{start}", 1);
            Assert.Equal(start, (await node.StatusAsync()).Queued);
        }
    }

    [PostgresFact]
    public async Task A_store_in_format_2_is_known_to_be_real_by_its_reports()
    {
        var (url, floor) = (postgres.NewDatabase(), new SilentFloor());
        await using (var node = await TestNode.StartAsync(url, build: host => host.Services.AddSingleton<IFloor>(floor)))
        {
            await node.QueueAsync("F", 1);
            await Wait.UntilAsync(() => !floor.Orders.IsEmpty);
            var (load, lateMs) = (floor.Orders.First(), floor.Orders.First().ReleasedMs + 7);
            await node.Node.ReportAsync(0, [new FloorReport(load.Id, FloorOutcome.Finished, load.From, lateMs, lateMs)]);
        }

        Scratch.Sql(url, AsFormat2);

        Assert.Contains("has an external floor", await TestNode.RefusalAsync(url));
        await (await TestNode.StartAsync(url, build: OwnFloor)).DisposeAsync();
        Assert.Equal(1, Scratch.Sql(url, "SELECT count(*) FROM area_actors_store WHERE floor = 'External'"));
    }

    [PostgresFact]
    public void A_node_does_not_change_the_floor_under_running_nodes()
    {
        var database = Database.Parse(postgres.NewDatabase());
        OpenStore Open(bool isEmulator) =>
            OpenStore.Open(database, Scratch.Tiny, StoreUse.Clustered, 1, TimeProvider.System, new(isEmulator, IsNamed: true));
        using var first = Open(isEmulator: false);

        Assert.Contains("stop them all first", Assert.Throws<BadInputException>(() => Open(isEmulator: true)).Message);
    }

    public void Dispose() => scratch.Dispose();

    private static void OwnFloor(HostApplicationBuilder host) => host.Services.AddSingleton<IFloor>(new SilentFloor());
}
