using System.Collections.Concurrent;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Domain;
using AreaActors.Domain.Protocol;
using AreaActors.Simulation.Floor;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Actors.Tests;

public sealed class StandbyTests
{
    private const int Speed = 100;

    // The time-out cancels each wait for the standby, and the options would skip that wait or hide its end.
    private const string Query =
        "?target_session_attrs=read-write&Command%20Timeout=1"
        + "&options=-c%20synchronous_commit%3Dlocal%20-c%20client_min_messages%3Derror";

    private const string CoordinatorStarts =
        "SELECT count(*) FROM area_actors_journal WHERE manifest = 'activation' AND persistence_id = 'coordinator'";

    [PostgresFact]
    public async Task Nothing_leaves_the_store_that_a_promoted_standby_lacks()
    {
        using var primary = new PostgresServer();
        using var standby = new PostgresServer();
        var primaryUrl = primary.NewDatabase();
        standby.StandByFor(primary);
        var standbyUrl = primaryUrl.Replace(primary.Address, standby.Address);
        var url = primaryUrl.Replace(primary.Address, $"{primary.Address},{standby.Address}") + Query;

        var heard = new ConcurrentQueue<StoreEvent>();
        using var floor = new WatchedFloor();
        Task reading;
        var node = await TestNode.StartAsync(
            url,
            options => options.Speed = Speed,
            host => host.Services.AddSingleton<IFloor>(floor)
        );
        await using (node)
        {
            reading = Task.Run(async () =>
            {
                await foreach (var happened in node.Store.ReadEventsAsync())
                {
                    heard.Enqueue(happened);
                }
            });
            await node.QueueAsync("F", 4);
            await Wait.UntilAsync(() => !floor.Orders.IsEmpty && heard.Count >= 4);

            await node.StatusAsync();
            standby.Stop();
            floor.Start();

            // A call is dropped if the coordinator is already stuck in a write, so it may take several to reach the primary.
            await Wait.UntilAsync(async () =>
            {
                Assert.Equal(RefusalKind.Unavailable, (await node.Store.StoreAsync("lost", "F", "I1")).Refusal?.Kind);
                return Journalled(primaryUrl).Exists(happened => happened.Event.Announced?.Bag == "lost");
            });
            var starts = Scratch.Sql(primaryUrl, CoordinatorStarts);

            // Each machine recovers from entries that only the primary has, and must still do nothing about them.
            await Wait.UntilAsync(() =>
            {
                floor.RepeatReports();
                return Scratch.Sql(primaryUrl, CoordinatorStarts) > starts && Released(primaryUrl).Except(floor.Orders).Any();
            });
            Assert.Equal(RefusalKind.Unavailable, (await node.Store.GetBagAsync("lost")).Refusal?.Kind);
            primary.Stop();

            standby.Start();
            Assert.Empty(floor.Orders.Except(Released(standbyUrl)));
            Assert.InRange(heard.Count, 4, Journalled(standbyUrl).Count(happened => happened.Event.Announced is not null));

            standby.Promote();
            await Retry.ValueAsync(() => node.Store.StoreAsync("later", "F", "I1", key: "later"));
            Assert.Equal(RefusalKind.NotFound, (await node.Store.GetBagAsync("lost")).Refusal?.Kind);
            Assert.Equal(5, (await node.DeliverAsync("F")).Delivered.Count);
            var events = await node.EventsAsync();
            await Wait.UntilAsync(() => heard.Count >= events.Count);
            Assert.Equal(events, heard);
        }

        await reading;
        TestNode.AssertSound(url, 5);
    }

    private static IEnumerable<(string, long)> Released(string url) =>
        from happened in Journalled(url)
        where happened.Event.Released is not null
        select (Scratch.Tiny.Areas[happened.Machine.Area].Id, happened.Event.Released.Id);

    private static List<(MachineId Machine, Event Event)> Journalled(string url)
    {
        using var cut = JournalCut.Open(Database.Parse(url));
        return
        [
            .. from id in MachineId.All(cut.Layout)
            from entry in cut.Entries(id)
            from happened in entry.Events
            select (id, happened),
        ];
    }

    /// <summary>Notes every order, and carries out none before it is started, so that the areas still have work then.</summary>
    private sealed class WatchedFloor : IFloor, IDisposable
    {
        private readonly RealTimeFloor floor = new(new FloorEmulator(Scratch.Tiny), Speed);
        private readonly Queue<(FloorRelease Release, IFloorListener Listener)> waiting = new();
        private readonly ConcurrentQueue<Action> reported = new();
        private bool isStarted;

        public ConcurrentBag<(string Area, long Id)> Orders { get; } = [];

        public void Release(FloorRelease release, IFloorListener listener)
        {
            release.Orders.ToList().ForEach(order => Orders.Add((release.Area, order.Id)));
            lock (waiting)
            {
                waiting.Enqueue((release, new Recorder(listener, reported)));
                while (isStarted && waiting.TryDequeue(out var next))
                {
                    floor.Release(next.Release, next.Listener);
                }
            }
        }

        public void Start()
        {
            lock (waiting)
            {
                isStarted = true;
                while (waiting.TryDequeue(out var next))
                {
                    floor.Release(next.Release, next.Listener);
                }
            }
        }

        // An area that is stuck in a write drops what it hears meanwhile.
        public void RepeatReports() => Array.ForEach(reported.ToArray(), report => report());

        public void Dispose() => floor.Dispose();
    }

    private sealed class Recorder(IFloorListener listener, ConcurrentQueue<Action> reported) : IFloorListener
    {
        public long NowMs => listener.NowMs;

        public void Report(IReadOnlyList<FloorReport> reports)
        {
            FloorReport[] kept = [.. reports];
            reported.Enqueue(() => listener.Report(kept));
            listener.Report(kept);
        }
    }
}
