using AreaActors.Actors.Databases;
using AreaActors.Domain.Machines;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using AreaActors.Verification.Judging;
using Microsoft.Extensions.Logging.Abstractions;

namespace AreaActors.Actors.Tests;

public sealed class ActorEngineTests(PostgresServer postgres) : IClassFixture<PostgresServer>, IDisposable
{
    private const string Day = """
        time,event,bag,flight,input,count,x,y,request
        200,block,,,,,4,1,
        200,request,,F,,9,,,
        200,fetch,B3,,,,,,
        215,cancel,,,,,,,R1
        220,rebook,B19,G,,,,,
        260,unblock,,,,,4,1,
        260,request,,F,,,,,
        260,request,,G,,,,,

        """;

    private static readonly IReadOnlyList<WorkloadRow> Rows = WorkloadFile.Parse(
        Day + string.Concat(Enumerable.Range(0, 20).Select(bag => $"{bag * 4},arrive,B{bag},F,I1,,,,\n")),
        "day",
        Scratch.Tiny
    );

    private readonly Scratch scratch = new();

    [Fact]
    public void On_SQLite_it_drives_as_the_direct_engine_does_and_its_journal_holds_the_whole_trace() =>
        AgreesWithDirectEngine(scratch.Db);

    [PostgresFact]
    public void On_PostgreSQL_it_does_the_same() => AgreesWithDirectEngine(postgres.NewDatabase());

    [Fact]
    public async Task A_simulated_store_is_never_overwritten_and_can_be_run_live()
    {
        Simulate(world => Actors(world, scratch.Db));
        var before = await File.ReadAllBytesAsync(scratch.Db);

        Assert.Contains(
            "already holds a store",
            Assert.Throws<BadInputException>(() => Simulate(world => Actors(world, scratch.Db))).Message
        );
        Assert.Equal(before, await File.ReadAllBytesAsync(scratch.Db));

        await using (var node = await TestNode.StartAsync(scratch.Db))
        {
            await node.FillAsync("H", 2);
            await node.DeliverAsync("H");
        }

        TestNode.AssertSound(scratch.Db, 22);
    }

    [Fact]
    public void A_journal_that_fails_ends_the_run_with_a_message()
    {
        var world = new World(Scratch.Tiny);
        using var engine = Actors(world, scratch.Db);
        engine.Settle();
        Scratch.Sql(scratch.Db, "DROP TABLE area_actors_journal");

        Assert.Contains(
            "cannot be written",
            Assert.Throws<BadInputException>(() => new Simulator(world, engine, Rows).Run()).Message
        );
    }

    public void Dispose() => scratch.Dispose();

    private static ActorEngine Actors(World world, string db) =>
        new(world, new MachineSettings(), Database.Parse(db), NullLoggerFactory.Instance);

    private static List<TraceRecord> Simulate(Func<World, IEngine> create)
    {
        var world = new World(Scratch.Tiny);
        using var engine = create(world);
        Assert.Empty(new Simulator(world, engine, Rows).Run());
        return world.Trace;
    }

    private static void AgreesWithDirectEngine(string db)
    {
        static int Steps(List<TraceRecord> trace) => trace.Sum(record => record.From.StepsTo(record.To));
        var (actors, direct) = (
            Simulate(world => Actors(world, db)),
            Simulate(world => new DirectEngine(world, new MachineSettings()))
        );

        Assert.True(Verifier.Check(Scratch.Tiny, Rows, actors).IsSound);
        Assert.InRange(Steps(actors), 0.98 * Steps(direct), 1.02 * Steps(direct));
        Assert.Equal(actors.ToHashSet(), [.. StoredHistory.Read(Database.Parse(db)).Trace]);
        TestNode.AssertSound(db, 20);
    }
}
