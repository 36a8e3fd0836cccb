using System.Diagnostics.Metrics;
using Akka.Actor;
using Akka.Cluster;
using AreaActors.Actors.Clock;
using AreaActors.Actors.Clustering;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Actors.Machines;
using AreaActors.Actors.Telemetry;
using AreaActors.Domain;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace AreaActors.Actors.Hosting;

/// <summary>All that a node holds between its start and its stop.</summary>
internal sealed class RunningStore : IAsyncDisposable
{
    private static readonly TimeSpan FlushTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LeaveTimeout = TimeSpan.FromSeconds(20);

    // An evicted node stops within a beat or two of reaching the database, and until then it cannot write.
    private static readonly TimeSpan StandBackUnderRoster = TimeSpan.FromSeconds(1);

    private readonly OpenStore store;
    private readonly bool ownsSystem;
    private readonly HandshakeShutdownHold? shutdownHold;
    private readonly Membership? membership;

    private RunningStore(StoreSettings settings, IServiceProvider services, OpenStore store, ActorSystem system, IFloor floor)
    {
        (this.store, System, ownsSystem) = (store, system, !settings.UseHostActorSystem);
        var logs = services.GetRequiredService<ILoggerFactory>();
        var logger = logs.CreateLogger(StoreLog.Category);
        var meter = services.GetRequiredService<IMeterFactory>().Create(ShuttleStoreServices.MeterName);
        JournalPlugins.Install(system, store.Database, syncEveryWrite: true);
        Clock = store.Clock;
        (Vitals, Service) = (new Vitals(logger), new ServiceWatch(logger));
        var pacing = services.GetRequiredService<ActorSettings>() with
        {
            KeepsOldSnapshots = settings.PruneHistoryAfter is not null,
            ChecksJournalEnd = store.Database is PostgresDatabase,
            LossAtOpening = store.Loss,
        };
        pacing = settings.Cluster is null ? pacing : pacing with { StandBack = StandBackUnderRoster };
        settings = settings with { Machines = settings.Machines with { Relayouts = store.Relayouts } };
        Host = new LiveHost(settings, pacing, Clock, floor, new StoreMetrics(meter), logs);
        Host.Placement = IsClustered(system)
            ? new ClusterPlacement(system, Host, settings.Layout)
            : new LocalPlacement(system, Host, settings.Layout);
        _ = Vitals.Watch(
            "actors",
            Task.WhenAny(system.WhenTerminated, Host.Placement.Ended),
            IsClustered(system) ? Vitals.NoLongerAMember : "The store's actors have stopped. Start the process again."
        );
        if (settings.Cluster is { } cluster)
        {
            system.ActorOf(Props.Create<JournalWarmUp>(), "warm-up");
            shutdownHold = new HandshakeShutdownHold(system);
            membership = new Membership(system, cluster, (PostgresDatabase)store.Database, Vitals, Service, logger);
        }

        StoreGauges.Publish(meter, settings.Layout, Host.Active);
        Events = new EventFeed(store.Database, Host.Announced, logger.EventsUnreadable);
        Housekeeping = new Housekeeping(store, settings.PruneHistoryAfter, () => Host.Active.Keys, Vitals, Service, logger);
        var floorName = floor is IEmulatedFloor ? "the emulator" : "an external floor";
        if (store.IsNew)
        {
            logger.MadeNew(store.Database.Name, settings.Layout.Name, settings.Layout.Areas.Count, floorName);
        }
        else
        {
            logger.Opened(store.Database.Name, settings.Layout.Name, settings.Layout.Areas.Count, floorName);
        }
    }

    public ActorSystem System { get; }

    public FloorClock Clock { get; }

    public LiveHost Host { get; }

    public EventFeed Events { get; }

    public Housekeeping Housekeeping { get; }

    public Vitals Vitals { get; }

    public ServiceWatch Service { get; }

    /// <summary>Checks the database and starts the actors. It blocks, and does not wait for them to recover.</summary>
    /// <exception cref="BadInputException">The settings, the host's services and the database do not fit together.</exception>
    public static RunningStore Start(StoreSettings settings, IServiceProvider services)
    {
        var floor = services.GetService<IFloor>()
            ?? throw new BadInputException(
                "The store has no floor. Register an IFloor, or call AddEmulatedFloor() from AreaActors.Simulation."
            );
        var system = settings.UseHostActorSystem
            ? services.GetService<ActorSystem>()
                ?? throw new BadInputException(
                    "UseHostActorSystem is set, but no ActorSystem is registered. Call AddAkka(), or leave the setting out."
                )
            : null;
        var clustered = settings.Cluster is not null || (system is not null && IsClustered(system));
        if (clustered && settings.Database is SqliteDatabase)
        {
            throw new BadInputException(
                $"A cluster cannot run on the SQLite file {settings.Database.Name}. Give every node the same postgres:// database, or run one node without a cluster."
            );
        }

        var store = OpenStore.Open(
            settings.Database,
            settings.Layout,
            clustered ? StoreUse.Clustered : StoreUse.Alone,
            settings.Speed,
            services.GetRequiredService<ActorSettings>().Time,
            settings.ClaimOf(floor)
        );
        try
        {
            system ??= StoreSystem.Create(services.GetRequiredService<ILoggerFactory>(), settings.Cluster);
            return new RunningStore(settings, services, store, system, floor);
        }
        catch
        {
            if (!settings.UseHostActorSystem)
            {
                system?.Dispose();
            }

            store.Dispose();
            throw;
        }
    }

    /// <summary>
    /// A query that costs a machine nothing. Like any other, it is answered only once all before it is journalled.
    /// </summary>
    public static Mail Ping(MachineId id) =>
        new()
        {
            Query = id.IsCoordinator
                ? new Query { Topic = Query.Types.Kind.Request }
                : new Query { Topic = Query.Types.Kind.Orders, Offset = long.MaxValue },
        };

    /// <summary>For a store on one node. Completes once every machine has recovered and made its first write.</summary>
    public async Task RecoverAsync()
    {
        await Host.AllActive;
        if (store.Loss is not null)
        {
            store.Database.ForgetLoss();
        }
    }

    /// <summary>
    /// Journals what was put off, hands this node's machines over if it is in a cluster, and lets go of the database.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        const ConfigureAwaitOptions Quietly = ConfigureAwaitOptions.SuppressThrowing;
        if (!System.WhenTerminated.IsCompleted)
        {
            Task flushed = Task.WhenAll(
                Host.Active.Select(machine => machine.Value.Ask<object>(Ping(machine.Key), FlushTimeout))
            );
            await flushed.ConfigureAwait(Quietly);
            shutdownHold?.Release();
            var stopped = ownsSystem
                ? CoordinatedShutdown.Get(System).Run(CoordinatedShutdown.ClrExitReason.Instance)
                : Host.Placement.StopAsync();
            await stopped.WaitAsync(LeaveTimeout).ConfigureAwait(Quietly);
        }

        await (membership?.DisposeAsync() ?? default);
        await Housekeeping.DisposeAsync();
        store.Dispose();
    }

    private static bool IsClustered(ActorSystem system) => ((ExtendedActorSystem)system).Provider is IClusterActorRefProvider;
}
