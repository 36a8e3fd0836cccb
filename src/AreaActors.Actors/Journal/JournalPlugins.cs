using Akka.Actor;
using Akka.Configuration;
using AreaActors.Actors.Databases;

namespace AreaActors.Actors.Journal;

/// <summary>Gives an actor system, the store's or a host's, the journal, the snapshot store and the serializer.</summary>
internal static class JournalPlugins
{
    public const string Journal = "area-actors.journal";
    public const string Snapshots = "area-actors.snapshots";
    public const string SqliteProvider = "SQLite.MS";

    private static readonly TimeSpan QueryTimeout = TimeSpan.FromSeconds(5);

    /// <param name="system">Its own settings under <c>area-actors</c> win over these.</param>
    /// <param name="database">An open store's.</param>
    /// <param name="syncEveryWrite">False only for a simulation, which a loss of power may cost its last writes.</param>
    public static void Install(ActorSystem system, Database database, bool syncEveryWrite)
    {
        var provider = database is SqliteDatabase ? SqliteProvider : "PostgreSQL.9.5";

        // Akka connects by itself, always to the hosts in the order given, so it must have the time to pass the silent ones.
        var timeoutMs = (long)(QueryTimeout + database.LongestSearch).TotalMilliseconds;
        var chosen = ConfigurationFactory.ParseString(
            $$"""
            {{Journal}} {
              class = {{Hocon.NameOf(typeof(BatchingJournal))}}
              sync-every-write = {{(syncEveryWrite ? "on" : "off")}}
              provider-name = "{{provider}}"
              connection-string = {{Hocon.Quoted(database.ConnectionString)}}
              circuit-breaker.call-timeout = {{timeoutMs}}ms
            }
            {{Snapshots}} {
              class = {{Hocon.NameOf(typeof(CheckedSnapshotStore))}}
              provider-name = "{{provider}}"
              connection-string = {{Hocon.Quoted(database.SnapshotConnectionString)}}
              first-load-timeout = {{timeoutMs}}ms
            }
            """
        );
        system.Settings.InjectTopLevelFallback(chosen.WithFallback(Hocon.Embedded("journal.conf")));
        StoreSerializer.Register(system);
    }
}
