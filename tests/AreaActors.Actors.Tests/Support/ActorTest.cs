using Akka.Persistence;
using Akka.Persistence.TestKit;
using Akka.TestKit.Xunit2;
using AreaActors.Actors.Journal;

namespace AreaActors.Actors.Tests;

/// <summary>An actor system whose journal is in memory, and can be told to fail or to wait.</summary>
public abstract class ActorTest : TestKit
{
    private const string Settings = """
        akka.loglevel = OFF
        akka.stdout-loglevel = OFF
        akka.test.single-expect-default = 120s
        area-actors.journal {
          class = "Akka.Persistence.TestKit.TestJournal, Akka.Persistence.TestKit"
          circuit-breaker { max-failures = 1000, call-timeout = 120s }
          replay-filter.mode = off
        }
        area-actors.snapshots.class = "Akka.Persistence.TestKit.TestSnapshotStore, Akka.Persistence.TestKit"
        """;

    protected ActorTest()
        : base(Settings) => StoreSerializer.Register(Sys);

    protected ITestJournal Journal => TestJournal.FromRef(Persistence.Instance.Apply(Sys).JournalFor(JournalPlugins.Journal));

    private protected Rig Rig { get; } = new();

    protected override void AfterAll()
    {
        Rig.Dispose();
        base.AfterAll();
    }
}
