using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using AreaActors.Domain;
using AreaActors.Domain.Machines;
using AreaActors.Planning;
using AreaActors.Simulation.Floor;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Actors.Tests;

public sealed class ShuttleStoreTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task An_id_that_a_workload_could_not_hold_is_refused()
    {
        (string Bag, string Cause)[] mangled =
        [
            ("2.2E+08", "scientific notation"),
            ("#N/A", "spreadsheet's error"),
            ("0220123456 ", "space"),
            ("0220\r\n123456", "carriage return"),
        ];
        await using var node = await TestNode.StartAsync(scratch.Db);

        foreach (var (bag, cause) in mangled)
        {
            var refusal = (await node.Store.StoreAsync(bag, "F", "I1")).Refusal;

            Assert.Equal(RefusalKind.Invalid, refusal?.Kind);
            Assert.Contains(cause, refusal!.Reason);
        }
    }

    [Fact]
    public async Task Every_call_takes_effect_and_the_export_verifies()
    {
        await using (var node = await TestNode.StartAsync(scratch.Db))
        {
            var store = node.Store;
            Assert.Equal(
                new BagInfo("007", "F", BagState.Queued, null) { Input = "I1" },
                (await store.StoreAsync("007", "F", "I1", DateTimeOffset.UtcNow.AddHours(1))).Value
            );
            await node.FillAsync("F", 16);
            Assert.True((await store.GetBagAsync("007")).Value is { State: BagState.Stored, Cell: not null });
            Assert.Equal("G", (await store.RebookAsync("F-1", "G")).Value!.Flight);

            // With both outputs closed, the request is still open when it is cancelled.
            Assert.Equal(new Cell(3, 1), (await store.BlockAsync(new Cell(3, 1))).Value);
            await store.BlockAsync(new Cell(9, 1));
            Assert.True((await store.RequestAsync("F", count: 5)).Value is { Id: "R1", State: RequestState.Open, Owed: 5 });
            Assert.True((await store.CancelAsync("R1")).Value is { State: RequestState.Cancelled, Delivered: [] });
            await store.UnblockAsync(new Cell(3, 1));
            await store.UnblockAsync(new Cell(9, 1));

            Assert.Equal(1, (await store.FetchAsync("007")).Value!.Owed);
            Assert.Equal(["F-1"], (await node.DeliverAsync("G")).Delivered);
            Assert.Equal(15, (await node.DeliverAsync("F")).Delivered.Count);
            await Wait.UntilAsync(async () => (await store.GetBagAsync("007")).Value!.State == BagState.Delivered);
            var status = await node.StatusAsync();
            Assert.True(status is { Queued: 0, Stored: 0, Delivered: 17, OpenRequests: 0 });
            Assert.Equal([new AreaOwner("A1", "local"), new AreaOwner("A2", "local")], status.Areas);
            Assert.True((await node.Node.CheckHealthAsync()).IsReady);
        }

        TestNode.AssertSound(scratch.Db, 17);
        Assert.Equal([scratch.Db, scratch.Db + "-count"], Directory.GetFiles(scratch.FullName).Order());
    }

    [Fact]
    public async Task Refusals_are_typed_results()
    {
        var node = await TestNode.StartAsync(scratch.Db, options => options.MaxQueueLength = 1);
        var store = node.Store;
        await store.BlockAsync(new Cell(6, 1));
        await store.StoreAsync("B1", "F", "I1", key: "one");

        Assert.Equal(RefusalKind.QueueFull, (await store.StoreAsync("B2", "F", "I1")).Refusal?.Kind);
        Assert.Equal(RefusalKind.Conflict, (await store.StoreAsync("B1", "F", "I1")).Refusal?.Kind);
        Assert.Equal(RefusalKind.KeyReused, (await store.StoreAsync("B2", "F", "I1", key: "one")).Refusal?.Kind);
        Assert.Equal(RefusalKind.Invalid, (await store.StoreAsync("B2", "F", "no such input")).Refusal?.Kind);
        Assert.Equal(RefusalKind.Invalid, (await store.StoreAsync(new string('B', 200_000), "F", "I1")).Refusal?.Kind);
        Assert.Equal(RefusalKind.Invalid, (await store.StoreAsync("half a pair \ud83d", "F", "I1")).Refusal?.Kind);
        Assert.Equal(RefusalKind.Invalid, (await store.RequestAsync("F", key: "")).Refusal?.Kind);
        Assert.Equal(RefusalKind.Invalid, (await store.BlockAsync(new Cell(99, 1))).Refusal?.Kind);
        Assert.Equal(RefusalKind.NotFound, (await store.GetBagAsync("B9")).Refusal?.Kind);
        Assert.Equal(RefusalKind.NotFound, (await store.CancelAsync("R9")).Refusal?.Kind);
        Assert.Equal(RefusalKind.NotFound, (await store.GetRequestAsync("nine")).Refusal?.Kind);

        await node.DisposeAsync();
        Assert.Equal(RefusalKind.Unavailable, (await store.GetStatusAsync()).Refusal?.Kind);
    }

    [Fact]
    public async Task After_a_restart_keys_give_their_first_answers_open_work_finishes_and_the_stream_resumes()
    {
        var due = DateTimeOffset.UtcNow.AddHours(2);
        List<StoreEvent> before;
        await using (var first = await TestNode.StartAsync(scratch.Db, build: TestNode.SnapshotOften))
        {
            await first.Store.StoreAsync("B", "F", "I1", due, "bag");
            await first.QueueAsync("F", 18);
            await first.Store.RequestAsync("F", key: "F");
            before = await first.EventsAsync();
        }

        await using (var second = await TestNode.StartAsync(scratch.Db))
        {
            Assert.Equal(BagState.Queued, (await second.Store.StoreAsync("B", "F", "I1", due, "bag")).Value?.State);
            Assert.True(await second.DeliverAsync("F") is { Id: "R1", Owed: 19 });

            var all = await second.EventsAsync();
            Assert.Equal(Enumerable.Range(1, all.Count), all.Select(happened => (int)happened.Number));
            Assert.Equal(all.Take(before.Count), before);
            Assert.Equal(19, all.Count(happened => happened is { Kind: StoreEventKind.BagDelivered, Request: "R1" }));
            foreach (var after in new[] { 1, 20, all.Count - 1 })
            {
                Assert.Equal(all.Skip(after), await second.EventsAsync(after));
            }
        }

        TestNode.AssertSound(scratch.Db, 19);
    }

    [Fact]
    public async Task A_reader_that_stalls_holds_up_nothing_and_a_long_request_comes_whole()
    {
        await using var node = await TestNode.StartAsync(scratch.Db, options => options.Speed = 5000);
        await node.QueueAsync("F", 1);
        await using var stalled = node.Store.ReadEventsAsync().GetAsyncEnumerator();
        Assert.True(await stalled.MoveNextAsync());

        await node.QueueAsync("F", MachineSettings.PageSize + 5);
        Assert.Equal(MachineSettings.PageSize + 5, (await node.DeliverAsync("F")).Delivered.Distinct().Count());

        Assert.True(await stalled.MoveNextAsync());
        Assert.Equal(2, stalled.Current.Number);
    }

    [Fact]
    public async Task Readers_that_join_at_any_time_all_get_every_event_once()
    {
        await using var node = await TestNode.StartAsync(scratch.Db, options => options.Speed = 1);
        const int Bags = 600;
        await node.Store.BlockAsync(new Cell(6, 1));
        var readers = new List<Task<List<StoreEvent>>>();
        for (var i = 0; i < Bags; i++)
        {
            await node.Store.StoreAsync($"B{i}", "F", "I1");
            if (i % 50 == 0)
            {
                readers.Add(node.Store.ReadEventsAsync(after: 1).Take(Bags).ToListAsync().AsTask());
            }
        }

        Assert.All(await Task.WhenAll(readers).WaitAsync(Wait.Timeout), events =>
            Assert.Equal(Enumerable.Range(0, Bags).Select(i => $"B{i}"), events.Select(happened => happened.Bag))
        );
    }

    [Fact]
    public async Task A_stream_ends_quietly_with_the_store_and_throws_when_its_reader_cancels()
    {
        var node = await TestNode.StartAsync(scratch.Db);
        using var cancel = new CancellationTokenSource();
        var (ended, cancelled) = (
            node.Store.ReadEventsAsync().ToListAsync().AsTask(),
            node.Store.ReadEventsAsync(0, cancel.Token).ToListAsync().AsTask()
        );

        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        await node.DisposeAsync();
        Assert.Empty(await ended);
    }

    [Fact]
    public async Task Orders_come_again_after_a_floor_that_threw()
    {
        using var emulated = new RealTimeFloor(new FloorEmulator(Scratch.Tiny), 500);
        await using var node = await TestNode.StartAsync(scratch.Db, build: builder =>
            builder.Services.AddSingleton<IFloor>(new FloorThatThrowsOnce(emulated))
        );

        await node.FillAsync("F", 1);

        Assert.True(node.HasLogged("The controller is offline."));
    }

    [Fact]
    public async Task A_report_stamped_with_another_clock_does_not_stop_deliveries()
    {
        using var emulated = new RealTimeFloor(new FloorEmulator(Scratch.Tiny), 500);
        await using var node = await TestNode.StartAsync(scratch.Db, build: builder =>
            builder.Services.AddSingleton<IFloor>(new FloorThatMisdatesOnce(emulated))
        );

        await node.FillAsync("F", 1);

        Assert.Equal(["F-0"], (await node.DeliverAsync("F")).Delivered);
        Assert.True(node.HasLogged("Stamp reports with the listener's NowMs"));
    }

    [Fact]
    public async Task Logs_and_metrics_tell_of_a_delivery()
    {
        await using var node = await TestNode.StartAsync(scratch.Db);
        var (sums, scope) = (new ConcurrentDictionary<string, double>(), node.Services.GetRequiredService<IMeterFactory>());
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Scope == scope && instrument.Meter.Name == ShuttleStoreServices.MeterName)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        void Add(Instrument instrument, double value) => sums.AddOrUpdate(instrument.Name, value, (_, sum) => sum + value);
        listener.SetMeasurementEventCallback<int>((instrument, value, _, _) => Add(instrument, value));
        listener.SetMeasurementEventCallback<long>((instrument, value, _, _) => Add(instrument, value));
        listener.SetMeasurementEventCallback<double>((instrument, value, _, _) => Add(instrument, value));
        listener.Start();

        await node.FillAsync("G", 2);
        await node.FillAsync("F", 1);
        await node.DeliverAsync("F");
        string[] positive = ["area.fill", "area.stored", "steps", "request.duration", "planning.duration", "journal.duration"];
        await Wait.UntilAsync(() =>
        {
            listener.RecordObservableInstruments();
            return positive.All(name => sums.GetValueOrDefault($"areaactors.{name}") > 0)
                && sums.ContainsKey("areaactors.queue.length");
        });

        Assert.Equal((1, 0), (sums["areaactors.bags.delivered"], sums["areaactors.queue.length"]));
        Assert.Contains(node.Logs, log =>
            log.Values.GetValueOrDefault("Bag") is "F-0"
            && log.Values.GetValueOrDefault("Request") is "R1"
            && log.Values.ContainsKey("Area")
        );
    }

    public void Dispose() => scratch.Dispose();

    private sealed class FloorThatMisdatesOnce(IFloor inner) : IFloor
    {
        private const long UnixTimeMs = 1_800_000_000_000;

        private int releases;

        public void Release(FloorRelease release, IFloorListener listener)
        {
            if (release.Orders is [var first, ..] && Interlocked.Increment(ref releases) == 1)
            {
                listener.Report([new FloorReport(first.Id, FloorOutcome.Started, first.From, UnixTimeMs, UnixTimeMs)]);
            }

            inner.Release(release, listener);
        }
    }

    private sealed class FloorThatThrowsOnce(IFloor inner) : IFloor
    {
        private int releases;

        public void Release(FloorRelease release, IFloorListener listener) =>
            inner.Release(
                release.Orders.Count > 0 && Interlocked.Increment(ref releases) == 1
                    ? throw new IOException("The controller is offline.")
                    : release,
                listener
            );
    }
}
