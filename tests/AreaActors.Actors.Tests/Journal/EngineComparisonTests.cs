using AreaActors.Actors.Databases;
using AreaActors.Domain.Machines;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Simulation;
using AreaActors.Simulation.Engines;
using AreaActors.Verification.Judging;
using Microsoft.Extensions.Logging.Abstractions;

namespace AreaActors.Actors.Tests;

/// <summary>Both engines on one day, in which areas overflow, cells are blocked and bags are fetched.</summary>
public sealed class EngineComparisonTests : IDisposable
{
    private const int Waves = 5;
    private const int BagsPerWave = 60;
    private const int FetchesPerWave = 6;

    /// <summary>Three areas of 16, 20 and 20 places. The last has no input, so only pushes across a border fill it.</summary>
    private static readonly Layout Store = Layout.Parse(
        """
        {
          "name": "three", "width": 19, "height": 5,
          "areas": [
            {"id": "A1", "fromX": 1, "toX": 6}, {"id": "A2", "fromX": 7, "toX": 13}, {"id": "A3", "fromX": 14, "toX": 19}
          ],
          "inputs": [{"id": "I1", "x": 6, "y": 1}, {"id": "I2", "x": 8, "y": 1}],
          "outputs": [{"id": "O1", "x": 3, "y": 1}, {"id": "O2", "x": 11, "y": 1}, {"id": "O3", "x": 17, "y": 1}],
          "lanes": {"rows": [1], "columns": [6, 8]}
        }
        """,
        "three"
    );

    private static readonly IReadOnlyList<WorkloadRow> Day = WorkloadFile.Parse(
        $"time,event,bag,flight,input,count,x,y\n{string.Join('\n', Enumerable.Range(0, Waves).SelectMany(Wave))}",
        "day",
        Store
    );

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(StrategyKind.Lean)]
    [InlineData(StrategyKind.Paper)]
    public void On_SQLite_the_actors_drive_as_the_direct_engine_does(StrategyKind strategy) => Compare(scratch.Db, strategy);

    public void Dispose() => scratch.Dispose();

    /// <summary>More bags than the store holds. Some are fetched and requested while two cells are blocked.</summary>
    private static IEnumerable<string> Wave(int wave)
    {
        var (start, random) = (wave * 1800, new SeededRandom(wave));
        string[] cells = [$"{2 + (3 * wave)},1", $"{random.Next(Store.Width) + 1},3"];
        return
        [
            .. Enumerable
                .Range(0, BagsPerWave)
                .Select(bag => $"{start + (bag * 3)},arrive,B{wave}-{bag},F{wave}-{random.Next(3)},I{random.Next(2) + 1},,,"),
            .. cells.Select(cell => $"{start + 800},block,,,,,{cell}"),
            .. Enumerable.Range(0, FetchesPerWave).Select(bag => $"{start + 810 + bag},fetch,B{wave}-{bag * 7},,,,,"),
            $"{start + 820},request,,F{wave}-0,,9,,",
            .. cells.Select(cell => $"{start + 1000},unblock,,,,,{cell}"),
            .. Enumerable.Range(0, 3).Select(flight => $"{start + 1100 + (flight * 20)},request,,F{wave}-{flight},,,,"),
        ];
    }

    private static void Compare(string db, StrategyKind strategy)
    {
        var settings = new MachineSettings { Strategy = strategy };
        var actors = Run(Day, world => new ActorEngine(world, settings, Database.Parse(db), NullLoggerFactory.Instance));
        var direct = Run(Day, world => new DirectEngine(world, settings));
        var unblocked = Run([.. Day.Where(row => row.Kind != RowKind.Block)], world => new DirectEngine(world, settings));

        var fetches = Day.Where(row => row.Kind is RowKind.Request or RowKind.Fetch).Select(row => row.Bag).ToList();
        foreach (var trace in new[] { actors, direct })
        {
            var leaves = trace.FindAll(record => record.Kind == TraceKind.Leave);
            Assert.Empty(Verifier.Check(Store, Day, trace).Faults);
            Assert.Equal(Waves * BagsPerWave, leaves.Count);
            Assert.Equal(Waves * FetchesPerWave, leaves.Count(leave => fetches[(int)leave.Request - 1] == leave.Bag));
            Assert.True(Overflows(trace) >= Waves, $"Only {Overflows(trace)} bags left a full area for the next.");
        }

        // The blocks are in the way: a run that does not heed them breaks them.
        Assert.True(Verifier.Check(Store, Day, unblocked).Faults.Count(fault => $"{fault}".Contains("blocked")) >= Waves);

        // The engines may interleave the messages of one instant differently, so their moves differ here and there.
        static int Steps(List<TraceRecord> trace) => trace.Sum(record => record.From.StepsTo(record.To));
        static IEnumerable<long> Served(List<TraceRecord> trace) =>
            trace.Where(record => record.Kind == TraceKind.Leave).Select(leave => leave.Request).Order();
        Assert.Equal(Served(direct), Served(actors));
        Assert.InRange(Steps(actors), 0.95 * Steps(direct), 1.05 * Steps(direct));
        Assert.Equal(actors.ToHashSet(), [.. StoredHistory.Read(Database.Parse(db)).Trace]);
        TestNode.AssertSound(db, Waves * BagsPerWave);
    }

    private static List<TraceRecord> Run(IReadOnlyList<WorkloadRow> rows, Func<World, IEngine> create)
    {
        var world = new World(Store);
        using var engine = create(world);
        Assert.Empty(new Simulator(world, engine, rows).Run());
        return world.Trace;
    }

    /// <summary>Counts the moves across a border out of an area that held more bags than it has places.</summary>
    private static int Overflows(List<TraceRecord> trace)
    {
        int[] places = [.. Enumerable.Range(0, Store.Areas.Count).Select(area => new AreaShape(Store, area).Capacity)];
        var (areaOf, overflows) = (new Dictionary<string, int>(), 0);
        foreach (var record in trace.OrderBy(record => record.TimeMs))
        {
            if (record.Kind == TraceKind.Leave)
            {
                areaOf.Remove(record.Bag);
            }
            else if (record.Kind == TraceKind.Enter)
            {
                areaOf[record.Bag] = Store.AreaAt(Store.Inputs.First(input => input.Id == record.Port).Cell.X);
            }
            else if (areaOf[record.Bag] is var from && from != Store.AreaAt(record.To.X))
            {
                overflows += areaOf.Values.Count(area => area == from) > places[from] ? 1 : 0;
                areaOf[record.Bag] = Store.AreaAt(record.To.X);
            }
        }

        return overflows;
    }
}
