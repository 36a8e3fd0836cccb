using AreaActors.Actors;
using AreaActors.Simulation;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace AreaActors.Testing.Tests;

public sealed class ClockTests
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    private readonly TestRig rig = new() { Patience = TimeSpan.Zero };

    [Fact]
    public async Task The_hosts_timers_and_the_shuttles_follow_one_clock()
    {
        var (start, ticks) = (rig.Clock.GetUtcNow(), 0);
        using var limit = new CancellationTokenSource(4 * Second, rig.Clock);
        var timer = rig.Clock.CreateTimer(_ => ticks++, null, Second, Second);
        await rig.Store.StoreAsync("B", "F", "I1");

        await rig.AdvanceAsync(2 * Second);
        Assert.Equal((2, false, StoreEventKind.BagQueued), (ticks, limit.IsCancellationRequested, rig.Events[^1].Kind));

        await rig.AdvanceAsync(2 * Second);
        Assert.Equal((4, true, StoreEventKind.BagStored), (ticks, limit.IsCancellationRequested, rig.Events[^1].Kind));
        Assert.InRange(rig.Events[^1].Time, start + (3 * Second), rig.Clock.GetUtcNow());

        await rig.RunUntilIdleAsync();
        await timer.DisposeAsync();
        var before = ticks;
        await rig.AdvanceAsync(TimeSpan.FromDays(3));
        Assert.Equal(before, ticks);
    }

    [Fact]
    public async Task A_host_that_polls_without_a_pause_sees_its_bag_stored()
    {
        await rig.Store.StoreAsync("B", "F", "I1");
        for (var polls = 0; (await rig.Store.GetBagAsync("B")).Value!.State == BagState.Queued; polls++)
        {
            Assert.True(polls < 1000);
        }
    }

    [Fact]
    public async Task A_reader_in_the_background_has_acted_when_the_store_is_idle()
    {
        async Task FetchWhatComesAsync()
        {
            await foreach (var happened in rig.Store.ReadEventsAsync().ConfigureAwait(false))
            {
                if (happened.Kind == StoreEventKind.BagStored)
                {
                    await rig.Store.FetchAsync(happened.Bag!).ConfigureAwait(false);
                }
            }
        }

        await rig.RunAsync(async () =>
        {
            _ = FetchWhatComesAsync();
            await rig.Store.StoreAsync("B", "F", "I1");
            await rig.RunUntilIdleAsync();
        });

        Assert.Equal(BagState.Delivered, (await rig.Store.GetBagAsync("B")).Value!.State);
    }

    [Fact]
    public async Task Work_may_go_on_from_another_thread()
    {
        var patient = new TestRig { Patience = Wait.Timeout };

        await patient.RunAsync(async () =>
        {
            await Task.Delay(10);
            await Task.Delay(TimeSpan.FromHours(1), patient.Clock);
            await Task.Run(() => patient.Store.StoreAsync("B", "F", "I1"));
        });

        Assert.InRange(patient.Events[0].TimeMs, 3_600_000, 3_601_000);
    }

    [Fact]
    public async Task A_wait_without_end_fails_and_says_why()
    {
        var forEver = await Assert.ThrowsAsync<StoreTestException>(() =>
            rig.RunAsync(async () => await rig.Store.ReadEventsAsync().FirstAsync())
        );
        Assert.Contains("nothing left to do", forEver.Message);

        using var timer = rig.Clock.CreateTimer(_ => { }, null, Second, Second);
        var busy = await Assert.ThrowsAsync<StoreTestException>(() => rig.RunAsync(() => new TaskCompletionSource().Task));
        Assert.Contains("waited for a day", busy.Message);
    }

    [Fact]
    public async Task One_call_puts_the_rig_in_place_of_a_hosts_real_store()
    {
        using var folder = new TempFolder();
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddEmulatedFloor().AddShuttleStore(options => options.Database = folder.PathOf("store.db"));
        builder.Services.AddSingleton(TimeProvider.System).AddSingleton<Picker>();

        builder.Services.UseTestRig(rig);
        using var host = builder.Build();
        await host.StartAsync();
        rig.TakeDatabaseAway(TimeSpan.FromHours(1));
        await rig.RunAsync(() => host.Services.GetRequiredService<Picker>().ReceiveAsync("T1", "bolts"));
        await host.StopAsync();

        Assert.Equal("T1", rig.Events[0].Bag);
        Assert.Empty(Directory.GetFiles(folder.FullName));
    }
}
