using AreaActors.Planning;

namespace AreaActors.Actors.Tests;

public sealed class OperatingTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task Lists_come_in_pages_and_the_events_after_the_first_page_bring_a_copy_up_to_date()
    {
        await using var node = await TestNode.StartAsync(scratch.Db);
        await node.Store.PauseAsync();
        await node.QueueAsync("F", 150);
        await node.QueueAsync("G", 60);

        var first = (await node.Store.ListBagsAsync()).Value!;
        await node.Store.RemoveAsync(first.Items[0].Id);
        await node.Store.AdoptAsync("A", "G", new Cell(2, 3));
        var copy = first.Items.ToDictionary(bag => bag.Id, bag => bag.State);
        for (var page = first; page.Next is not null;)
        {
            page = (await node.Store.ListBagsAsync(cursor: page.Next)).Value!;
            page.Items.ToList().ForEach(bag => copy.Add(bag.Id, bag.State));
        }

        foreach (var happened in await node.EventsAsync(first.LastEvent))
        {
            copy[happened.Bag!] = happened.Kind == StoreEventKind.BagRemoved ? BagState.Removed : BagState.Stored;
        }

        Assert.Equal(
            [(BagState.Queued, 209), (BagState.Stored, 1), (BagState.Removed, 1)],
            copy.CountBy(bag => bag.Value).Select(state => (state.Key, state.Value)).Order()
        );
        Assert.Equal(61, (await node.Store.ListBagsAsync(flight: "G")).Value!.Items.Count);
        Assert.Equal(new Cell(2, 3), Assert.Single((await node.Store.ListBagsAsync("G", BagState.Stored)).Value!.Items).Cell);
        Assert.Contains("is paused", first.Items[1].Waiting);
        Assert.Equal(RefusalKind.Invalid, (await node.Store.ListRequestsAsync(cursor: first.Next)).Refusal?.Kind);
    }

    [Fact]
    public async Task A_pause_blocks_and_corrections_outlast_a_restart_with_who_made_them()
    {
        await using (var first = await TestNode.StartAsync(scratch.Db))
        {
            var crew = first.Store.OnBehalfOf("night shift");
            Assert.Equal(["A1", "A2"], (await crew.PauseAsync()).Value!);
            await crew.AdoptAsync("b", "F", new Cell(2, 3));
            await crew.RelocateAsync("b", new Cell(9, 3));
            await crew.BlockManyAsync([new(9, 3), new(2, 2)], "oil");
            Assert.Equal(RefusalKind.Invalid, (await crew.BlockManyAsync([new(3, 3), new(99, 1)])).Refusal?.Kind);
            await first.Store.FetchAsync("b");
        }

        await using (var node = await TestNode.StartAsync(scratch.Db))
        {
            Assert.All((await node.StatusAsync()).Areas, area => Assert.True(area.Paused));
            Assert.Equal(
                [(new Cell(2, 2), "night shift", "oil"), (new Cell(9, 3), "night shift", "oil")],
                (await node.Store.ListBlockedCellsAsync()).Value!.Items.Select(cell => (cell.Cell, cell.By, cell.Reason))
            );
            Assert.Equal(
                "night shift",
                (await node.EventsAsync()).Single(happened => happened.Kind == StoreEventKind.BagRelocated).By
            );

            await node.Store.ResumeAsync();
            await Wait.UntilAsync(async () =>
                (await node.Store.GetRequestAsync("R1")).Value?.Waiting?.Contains("its cell is blocked") == true
            );
            Assert.True((await node.Store.GetBagAsync("b")).Value is { Request: "R1", Waiting: not null });
            await node.Store.UnblockManyAsync([new(9, 3), new(2, 2)]);
            await Wait.UntilAsync(async () => (await node.Store.ListRequestsAsync(RequestState.Done)).Value?.Items.Count == 1);
            Assert.True((await node.Store.GetBagAsync("b")).Value is { State: BagState.Delivered, Output: "O2", Request: "R1" });
        }

        TestNode.AssertSound(scratch.Db, 1);
    }

    [Fact]
    public async Task An_alarm_is_listed_announced_and_logged_once()
    {
        await using var node = await TestNode.StartAsync(scratch.Db, options =>
            options.AlarmAfter = TimeSpan.FromMilliseconds(50)
        );
        await node.Store.BlockAsync(node.Node.Layout.Inputs[0].Cell);
        await node.QueueAsync("F", 1);

        await Wait.UntilAsync(() => node.HasLogged("WaitingTooLong"));
        var alarm = Assert.Single((await node.Store.ListAlarmsAsync()).Value!.Items);
        await node.Store.RemoveAsync(alarm.Bag!);
        await Wait.UntilAsync(() => node.HasLogged("is cleared"));

        Assert.Equal(
            [StoreEventKind.AlarmRaised, StoreEventKind.AlarmCleared],
            (await node.EventsAsync()).Where(happened => happened.Alarm == alarm.Id).Select(happened => happened.Kind)
        );
    }

    public void Dispose() => scratch.Dispose();
}
