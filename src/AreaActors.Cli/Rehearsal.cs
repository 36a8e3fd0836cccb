using AreaActors.Domain.Machines;
using AreaActors.Files.Workloads;
using AreaActors.Simulation;
using AreaActors.Simulation.Engines;
using AreaActors.Verification.Judging;

namespace AreaActors.Cli;

/// <summary>
/// Plays a few bags through a small store on a spare core, and throws the result away. The runtime then compiles the planner
/// while the real run still reads its files.
/// </summary>
internal static class Rehearsal
{
    private const int Bags = 20;

    public static void Begin()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Play) { IsBackground = true, Name = "Rehearsal" }.Start();
        }
    }

    private static void Play()
    {
        var rows = new List<WorkloadRow>();
        for (var bag = 0; bag < Bags; bag++)
        {
            rows.Add(new WorkloadRow(bag, RowKind.Arrive) { Bag = $"B{bag}", Flight = $"F{bag % 2}", Input = "I1", DueMs = 600_000 + bag });
        }

        rows.Add(new WorkloadRow(600_000, RowKind.Request) { Flight = "F0", Count = Bags / 2 });
        var world = new World(SmallStore.Layout);
        using var engine = new DirectEngine(world, new MachineSettings());
        new Simulator(world, engine, rows).Run(CancellationToken.None);
        Verifier.Check(SmallStore.Layout, rows, world.Trace).ToJson();
    }
}
