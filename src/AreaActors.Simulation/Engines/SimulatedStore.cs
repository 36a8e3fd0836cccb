using Akka.Actor;
using Akka.Configuration;
using AreaActors.Actors;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Hosting;
using AreaActors.Actors.Journal;
using AreaActors.Planning;
using Microsoft.Extensions.Logging;

namespace AreaActors.Simulation.Engines;

/// <summary>A new store and an actor system for one simulation.</summary>
internal sealed class SimulatedStore : IDisposable
{
    // A simulation has no caller to answer in time, so a busy machine may take as long as it needs.
    private static readonly Config LongTimeouts = ConfigurationFactory.ParseString(
        $$"""
        akka.actor.default-dispatcher.executor = {{Hocon.NameOf(typeof(BorrowedThread))}}
        akka.scheduler.tick-duration = 100ms
        area-actors.journal {
          plugin-dispatcher = akka.actor.default-dispatcher
          recovery-event-timeout = 600s
          circuit-breaker.call-timeout = 600s
        }
        area-actors.snapshots {
          first-load-timeout = 600s
          circuit-breaker.call-timeout = 600s
        }
        """
    );

    private readonly DirectoryInfo? temporary;
    private readonly OpenStore? store;

    /// <param name="layout">The store's.</param>
    /// <param name="database">Null for a temporary file, which is deleted afterwards.</param>
    /// <param name="logs">Where Akka's logs go.</param>
    public SimulatedStore(Layout layout, Database? database, ILoggerFactory logs)
    {
        try
        {
            database ??= new SqliteDatabase(
                Path.Combine((temporary = Directory.CreateTempSubdirectory("area-actors-")).FullName, "store.db")
            );
            store = OpenStore.Open(database, layout, StoreUse.New, speed: 1, TimeProvider.System);
            Name = database.Name;
            System = StoreSystem.Create(logs, cluster: null, LongTimeouts);
            JournalPlugins.Install(System, database, syncEveryWrite: false);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Name { get; }

    public ActorSystem System { get; }

    public void Dispose()
    {
        System?.Terminate().GetAwaiter().GetResult();
        store?.Dispose();
        temporary?.Delete(recursive: true);
    }
}
