using AreaActors.Planning;
using AreaActors.Web.Http;

namespace AreaActors.Server.Tests;

/// <summary>Each follows the steps of its section in docs/operating.md.</summary>
public sealed class RunbookTests : IAsyncLifetime
{
    private Plant plant = null!;

    private TestStore Store => plant.Store;

    public async Task InitializeAsync() => plant = await Plant.StartAsync();

    public async Task DisposeAsync() => await plant.DisposeAsync();

    [Fact]
    public async Task A_bag_that_never_came()
    {
        await Store.AddBagAsync("ghost");
        await Store.AddBagAsync("real");
        plant.AtInput.Add("real");
        var request = await plant.RequestAsync("F1");

        var alarm = await plant.DriveUntilAlarmAsync("orderOverdue");
        Assert.Equal(("ghost", "[6,1]", "A1"), ((string?)alarm["bag"], alarm["cell"]?.ToJsonString(), (string?)alarm["area"]));
        Assert.NotNull((await Store.GetAsync("/v1/bags/real")).Json["waiting"]);
        Assert.Matches("areaactors_alarms_active{.*kind=\"orderOverdue\".*} 1", (await Store.GetAsync("/metrics")).Text);
        await plant.DoAsync("DELETE", "/v1/bags/ghost");

        Assert.Equal(["real"], await plant.DriveUntilDoneAsync(request));
        using (var events = await EventStream.OpenAsync(Store))
        {
            var told = (await events.ReadUntilAsync("requestDone")).Where(item =>
                item.Data.Contains($"\"alarm\":{alarm["id"]},\"alarmKind\":\"orderOverdue\"")
            );
            Assert.Equal(["alarmRaised", "alarmCleared"], told.Select(item => item.EventType));
        }

        await plant.BringAsync("ghost");
        await plant.AssertSoundAsync();
    }

    [Fact]
    public async Task A_dead_shuttle_is_lifted_out()
    {
        await plant.BringAsync("dead");
        await plant.BringAsync("alive");
        plant.Dead.Add("dead");
        var (request, cell) = (await plant.RequestAsync("F1"), plant.Shuttles["dead"]);

        var alarm = await plant.DriveUntilAlarmAsync("shuttleStalled");
        Assert.Equal(("dead", $"[{cell.X},{cell.Y}]"), ((string?)alarm["bag"], alarm["cell"]?.ToJsonString()));
        await plant.DoAsync("PUT", "/v1/pause");
        plant.Shuttles.Remove("dead");
        await plant.DoAsync("DELETE", "/v1/bags/dead");
        await plant.DriveUntilNoAlarmAsync();
        Assert.Equal("store", (string?)Assert.Single(await Store.ListAsync("/v1/blocked-cells"))["by"]);
        await plant.DoAsync("DELETE", $"/v1/blocked-cells/{cell.X}/{cell.Y}");
        await plant.DoAsync("DELETE", "/v1/pause");

        Assert.Equal(["alive"], await plant.DriveUntilDoneAsync(request));
        await plant.AssertSoundAsync();
    }

    [Fact]
    public async Task A_shuttle_was_pushed_by_hand()
    {
        await plant.BringAsync("pushed");
        var cell = PushOverTheBorder("pushed");
        var request = await plant.RequestAsync("F1");

        Assert.Equal("pushed", (string?)(await plant.DriveUntilAlarmAsync("orderOverdue"))["bag"]);
        Assert.True((bool?)(await Store.GetAsync("/v1/bags/pushed")).Json["hasOpenOrder"]);
        var impossible = Assert.Single(await plant.OrdersAsync());
        await plant.DoAsync("PUT", "/v1/bags/pushed/cell", new { cell = cell.ToPair() });
        Assert.DoesNotContain(await plant.OrdersAsync(), open =>
            (open.Area, open.Order.Id) == (impossible.Area, impossible.Order.Id)
        );

        Assert.Equal(["pushed"], await plant.DriveUntilDoneAsync(request));
        await plant.AssertSoundAsync();
    }

    [Fact]
    public async Task An_emergency_stop()
    {
        await plant.BringAsync("moved");
        await plant.BringAsync("other", "F2");
        var request = await plant.RequestAsync("F1");

        // The controller has no power from here on. The live page's reads must not pass for its polls.
        await Store.WaitForAsync("/v1/bags/moved", bag => bag["hasOpenOrder"] is not null);
        await Wait.UntilAsync("the controller is missed", async () =>
        {
            (await Store.GetAsync("/v1/view/shuttles?fromX=1&toX=11")).Is(200);
            return (await Store.GetAsync("/v1/alarms")).Text.Contains("controllerSilent");
        });
        await plant.DoAsync("PUT", "/v1/pause");
        var taken = await plant.RequestAsync("F2");
        await plant.DoAsync("PUT", "/v1/bags/moved/cell", new { cell = PushOverTheBorder("moved").ToPair() });
        await plant.DriveUntilNoAlarmAsync();
        Assert.Equal(2, (await Store.ListAsync("/v1/requests?state=open")).Count);
        await plant.DoAsync("DELETE", "/v1/pause");

        Assert.Equal(["moved"], await plant.DriveUntilDoneAsync(request));
        Assert.Equal(["other"], await plant.DriveUntilDoneAsync(taken));
        await plant.AssertSoundAsync();
    }

    [Fact]
    public async Task After_a_restore()
    {
        await plant.BringAsync("gone", "F0");
        await plant.BringAsync("kept");
        await Store.AddBagAsync("loaded");
        var served = await plant.RequestAsync("F0");
        await Store.WaitForAsync("/v1/bags/gone", bag => bag["hasOpenOrder"] is not null);
        var backup = Store.Folder.PathOf("backup.db");
        Store.RunSql($"VACUUM INTO '{backup}'");

        plant.AtInput.Add("loaded");
        await plant.DriveUntilDoneAsync(served);
        await plant.BringAsync("new");
        await Store.StopAsync();
        File.Delete($"{Store.Database}-wal");
        File.Delete($"{Store.Database}-shm");
        File.Copy(backup, Store.Database, overwrite: true);

        await Store.RestartAsync();
        await plant.DoAsync("PUT", "/v1/pause");
        var (code, output, error) = await plant.StocktakeAsync(
            plant.Shuttles.Select(bag => $"{bag.Key},F1,{bag.Value.X},{bag.Value.Y}"),
            "--apply",
            "--confirm"
        );
        Assert.True(code == 0, output + error);
        Assert.Contains("remove    gone", output);
        Assert.Contains("remove    loaded from its queue", output);
        Assert.Contains("adopt     new", output);
        plant.ForgetOrders();
        await plant.DoAsync("DELETE", "/v1/pause");

        Assert.Equal(["kept", "loaded", "new"], await plant.DriveUntilDoneAsync(await plant.RequestAsync("F1")));
        await plant.AssertSoundAsync();
    }

    private Cell PushOverTheBorder(string bag)
    {
        var x = plant.Shuttles[bag].X <= 6 ? 10 : 2;
        return plant.Shuttles[bag] = Enumerable
            .Range(3, 2)
            .Select(y => new Cell(x, y))
            .First(cell => !plant.Shuttles.ContainsValue(cell));
    }
}
