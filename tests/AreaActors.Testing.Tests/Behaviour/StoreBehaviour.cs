using AreaActors.Actors;
using AreaActors.Planning;

namespace AreaActors.Testing.Tests;

/// <summary>
/// What a host may rely on. Every test here runs on the real store and on a rig's, so that the two cannot drift apart.
/// </summary>
public abstract class StoreBehaviour
{
    private static readonly Cell[] Outputs = [new(3, 1), new(9, 1)];

    [Fact]
    public Task A_bag_is_queued_stored_and_delivered_with_an_event_for_each_step() =>
        RunAsync(async store =>
        {
            Assert.Equal(
                new BagInfo("007", "F", BagState.Queued, null) { Input = "I1" },
                (await store.StoreAsync("007", "F", Layout.AnyInput)).Value
            );
            await EventAsync(store, StoreEventKind.BagStored);
            Assert.True((await store.GetBagAsync("007")).Value is { State: BagState.Stored, Cell: not null });
            Assert.True((await store.FetchWithAsync("007", new() { Output = "O2" })).Value is { Id: "R1", Owed: 1 });
            var done = await EventAsync(store, StoreEventKind.RequestDone);

            Assert.Equal(
                [
                    StoreEventKind.BagQueued,
                    StoreEventKind.BagStored,
                    StoreEventKind.RequestOpened,
                    StoreEventKind.BagDelivered,
                    StoreEventKind.RequestDone,
                ],
                await store.ReadEventsAsync().Take(5).Select(happened => happened.Kind).ToListAsync()
            );
            Assert.Equal(done, await store.ReadEventsAsync(after: 4).FirstAsync());
            Assert.True(
                (await store.GetBagAsync("007")).Value
                    is { State: BagState.Delivered, Output: "O2", Request: "R1", LeftAt: not null }
            );
            Assert.Equal(
                new StoreStatus(0, 0, 1, 0, 5, [new("A1", "local"), new("A2", "local")]),
                (await store.GetStatusAsync()).Value
            );
        });

    [Fact]
    public Task A_key_gives_the_first_answer_again_and_fits_one_call_only() =>
        RunAsync(async store =>
        {
            await FillAsync(store, "A", "B", "C");
            var first = await store.RequestAsync("F", 1, key: "k");
            await EventAsync(store, StoreEventKind.RequestDone);

            Assert.Equal(first, await store.RequestAsync("F", 1, key: "k"));
            Assert.Equal(RefusalKind.KeyReused, (await store.RequestAsync("F", 2, key: "k")).Refusal?.Kind);
            Assert.Equal("R2", (await store.RequestAsync("F", 1)).Value!.Id);
        });

    [Fact]
    public Task Refusals_have_their_kinds() =>
        RunAsync(
            async store =>
            {
                await store.PauseAsync();
                await store.StoreAsync("A", "F", "I1");

                Assert.Equal(RefusalKind.QueueFull, (await store.StoreAsync("B", "F", "I1")).Refusal?.Kind);
                Assert.Equal(RefusalKind.Conflict, (await store.AdoptAsync("A", "F", new Cell(1, 4))).Refusal?.Kind);
                Assert.Equal(RefusalKind.Invalid, (await store.StoreAsync("B", "F", "I9")).Refusal?.Kind);
                Assert.Equal(RefusalKind.Invalid, (await store.StoreAsync("2.2E+08", "F", "I1")).Refusal?.Kind);
                Assert.Equal(RefusalKind.Invalid, (await store.BlockAsync(new Cell(99, 1))).Refusal?.Kind);
                Assert.Equal(RefusalKind.NotFound, (await store.FetchAsync("Z")).Refusal?.Kind);
                Assert.Equal(RefusalKind.NotFound, (await store.GetRequestAsync("R9")).Refusal?.Kind);
            },
            options => options.MaxQueueLength = 1
        );

    [Fact]
    public Task A_request_behind_blocked_outputs_can_be_redirected_shortened_and_cancelled() =>
        RunAsync(async store =>
        {
            await FillAsync(store, "A", "B");
            await store.OnBehalfOf("night shift").BlockManyAsync(Outputs, "cleaning");
            await store.RequestWithAsync("F", new() { Output = "O1" });

            Assert.Equal(
                Outputs.Select(cell => (cell, (string?)"night shift", (string?)"cleaning")),
                (await store.ListBlockedCellsAsync()).Value!.Items.Select(blocked => (blocked.Cell, blocked.By, blocked.Reason))
            );
            Assert.Equal("O2", (await store.RedirectAsync("R1", "O2")).Value!.Terms.Output);
            Assert.Equal("G", (await store.RebookAsync("B", "G")).Value!.Flight);
            Assert.Equal(1, Assert.Single((await store.ListRequestsAsync(RequestState.Open)).Value!.Items).Owed);
            Assert.True((await store.CancelAsync("R1")).Value is { State: RequestState.Cancelled, Delivered: [] });
            await store.UnblockManyAsync(Outputs);
            Assert.Empty((await store.ListBlockedCellsAsync()).Value!.Items);
        });

    [Fact]
    public Task A_sequence_leaves_in_its_order() =>
        RunAsync(async store =>
        {
            await FillAsync(store, "A", "B", "C", "D");

            Assert.Equal(["R1", "R2", "R3"], (await store.FetchInSequenceAsync("S", ["C", "A", "D"], "O1")).Value!.Requests);
            Assert.Equal(
                ["C", "A", "D"],
                await Of(store, StoreEventKind.BagDelivered).Take(3).Select(left => left.Bag).ToListAsync()
            );
        });

    [Fact]
    public Task A_sequence_made_ahead_lets_others_pass_until_it_is_opened() =>
        RunAsync(async store =>
        {
            await FillAsync(store, "A", "B", "C");
            var tomorrow = store.ToWallTime(store.NowMs + 86_400_000);
            await store.FetchInSequenceWithAsync(["B", "A"], new() { Sequence = "later", Output = "O1", NotBefore = tomorrow });
            await store.FetchInSequenceAsync("now", ["C"], "O1");

            Assert.True(await EventAsync(store, StoreEventKind.BagDelivered) is { Bag: "C", Sequence: "now" });
            Assert.Equal(tomorrow, (await store.GetRequestAsync("R1")).Value!.Terms.NotBefore);
            await store.ChangeSequenceAsync("later", new() { NotBefore = store.ToWallTime(store.NowMs) });
            Assert.Equal("A", (await Of(store, StoreEventKind.RequestDone).ElementAtAsync(2)).Bag);
            Assert.Equal(RequestState.Done, (await store.GetSequenceAsync("later")).Value!.State);
        });

    [Fact]
    public Task People_correct_a_paused_store() =>
        RunAsync(async store =>
        {
            Assert.Equal(["A1", "A2"], (await store.PauseAsync()).Value!);
            await store.AdoptAsync("A", "F", new Cell(1, 4));
            await store.AdoptAsync("B", "F", new Cell(2, 4));

            Assert.Equal(RefusalKind.Conflict, (await store.RelocateAsync("A", new Cell(2, 4))).Refusal?.Kind);
            Assert.Equal(new Cell(10, 3), (await store.RelocateAsync("A", new Cell(10, 3))).Value!.Cell);
            Assert.Equal(BagState.Removed, (await store.RemoveAsync("B")).Value!.State);
            Assert.Equal("A", Assert.Single((await store.ListBagsAsync("F", BagState.Stored)).Value!.Items).Id);
            await store.ResumeAsync("A2");
            Assert.Equal([true, false], (await store.GetStatusAsync()).Value!.Areas.Select(area => area.Paused));
        });

    [Fact]
    public Task Work_that_waits_too_long_raises_an_alarm() =>
        RunAsync(
            async store =>
            {
                await store.BlockAsync(new Cell(6, 1));
                await store.StoreAsync("A", "F", "I1");
                var raised = await EventAsync(store, StoreEventKind.AlarmRaised);

                var alarm = Assert.Single((await store.ListAlarmsAsync()).Value!.Items);
                Assert.Equal((raised.Alarm, AlarmKind.WaitingTooLong), (alarm.Id, alarm.Kind));
                Assert.NotNull((await store.GetBagAsync("A")).Value!.Waiting);
            },
            options => options.AlarmAfter = TimeSpan.FromMilliseconds(200)
        );

    [Fact]
    public Task A_cleared_area_says_when_it_is_empty() =>
        RunAsync(async store =>
        {
            Assert.True((await store.AdoptAsync("A", "F", new Cell(2, 3))).Succeeded);

            Assert.Equal("A1", (await store.OnBehalfOf("service").ClearAsync("A1")).Value);

            Assert.Equal("A1", (await EventAsync(store, StoreEventKind.ClearedCellsEmpty)).Area);
            var cells = (await store.ListClearedCellsAsync()).Value!.Items;
            Assert.Contains(cells, cell => cell.Cell == new Cell(2, 3));
            Assert.All(cells, cell => Assert.True(cell is { Empty: true, By: "service", Waiting: null }));
        });

    [Fact]
    public Task A_held_bag_says_who_holds_it_and_leaves_only_for_a_fetch_that_says_so() =>
        RunAsync(async store =>
        {
            await FillAsync(store, "A", "B");
            var held = await store.OnBehalfOf("security").HoldAsync("A", "X-ray");
            Assert.True(held.Value is { Held: true, HeldBy: "security", HoldReason: "X-ray" });
            Assert.True(await EventAsync(store, StoreEventKind.BagHeld) is { Bag: "A", By: "security", Text: "X-ray" });
            Assert.Equal(2, (await store.RequestAsync("F")).Value!.Owed);
            Assert.Equal("B", (await EventAsync(store, StoreEventKind.BagDelivered)).Bag);
            Assert.Contains("bag A, which is held", (await store.GetRequestAsync("R1")).Value!.Waiting);
            Assert.Equal("A", Assert.Single((await store.ListBagsWhereAsync(new() { Held = true })).Value!.Items).Id);

            var terms = new RequestTerms { EvenIfHeld = true };
            Assert.Equal(RefusalKind.Invalid, (await store.RequestWithAsync("F", terms)).Refusal?.Kind);
            Assert.Equal(terms, (await store.FetchWithAsync("A", terms)).Value!.Terms);
            await Of(store, StoreEventKind.BagDelivered).FirstAsync(happened => happened.Bag == "A");
            Assert.Empty((await store.ListBagsWhereAsync(new() { Held = true })).Value!.Items);
            Assert.Equal(RefusalKind.Conflict, (await store.ReleaseAsync("A")).Refusal?.Kind);
        });

    [Fact]
    public Task A_bag_that_is_long_past_due_raises_an_alarm_and_can_be_listed() =>
        RunAsync(async store =>
        {
            var now = store.ToWallTime(store.NowMs);
            await store.StoreAsync("late", "F", "I1", due: now.AddHours(-1));
            await store.StoreAsync("early", "G", "I1", due: now.AddHours(1));

            var raised = await EventAsync(store, StoreEventKind.AlarmRaised);
            Assert.Equal((AlarmKind.BagsForgotten, "F"), (raised.AlarmKind, raised.Flight));
            var late = Assert.Single((await store.ListBagsWhereAsync(new() { DueBefore = now })).Value!.Items);
            Assert.Equal("late", late.Id);
            Assert.Equal(now.AddHours(-1), late.Due!.Value, TimeSpan.FromMilliseconds(1));
            Assert.InRange(late.ArrivedAt!.Value, now, store.ToWallTime(store.NowMs));
            Assert.Empty((await store.ListBagsWhereAsync(new() { ArrivedBefore = now.AddSeconds(-1) })).Value!.Items);
            await store.RebookAsync("late", "F", due: now.AddHours(1));
            await EventAsync(store, StoreEventKind.AlarmCleared);
        });

    [Fact]
    public Task Waits_can_be_cancelled_and_a_stream_cannot_begin_in_the_future() =>
        RunAsync(async store =>
        {
            using var cancelled = new CancellationTokenSource();
            var reading = store.ReadEventsAsync(0, cancelled.Token).FirstAsync().AsTask();
            CancelOnThisThread(cancelled);

            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading);
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
                store.StoreAsync("A", "F", "I1", cancellation: cancelled.Token)
            );
            await Assert.ThrowsAsync<ArgumentOutOfRangeException>(async () => await store.ReadEventsAsync(after: 1).FirstAsync());
            Assert.Equal(90_000, store.ToFloorMs(store.ToWallTime(90_000)));
        });

    /// <summary>Runs a host's code on a new store with the tiny layout.</summary>
    protected abstract Task RunAsync(Func<IShuttleStore, Task> host, Action<ShuttleStoreOptions>? configure = null);

    private static void CancelOnThisThread(CancellationTokenSource source) => source.Cancel();

    private static IAsyncEnumerable<StoreEvent> Of(IShuttleStore store, StoreEventKind kind) =>
        store.ReadEventsAsync().Where(happened => happened.Kind == kind);

    private static ValueTask<StoreEvent> EventAsync(IShuttleStore store, StoreEventKind kind) => Of(store, kind).FirstAsync();

    private static async Task FillAsync(IShuttleStore store, params string[] bags)
    {
        foreach (var bag in bags)
        {
            Assert.True((await store.StoreAsync(bag, "F", "I1")).Succeeded);
        }

        await Of(store, StoreEventKind.BagStored).ElementAtAsync(bags.Length - 1);
    }
}
