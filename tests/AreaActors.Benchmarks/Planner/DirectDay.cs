using AreaActors.Domain.Machines;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;

namespace AreaActors.Benchmarks;

/// <summary>A workload run to its end on the direct engine.</summary>
internal static class DirectDay
{
    public static void Run(World world, DirectEngine engine, IReadOnlyList<WorkloadRow> workload, Action<int>? progress = null)
    {
        if (new Simulator(world, engine, workload) { Progress = progress }.Run() is [var reason, ..])
        {
            throw new InvalidOperationException(reason);
        }
    }

    public static List<TraceRecord> TraceOf(Layout layout, IReadOnlyList<WorkloadRow> workload, MachineSettings settings)
    {
        var world = new World(layout);
        using var engine = new DirectEngine(world, settings);
        Run(world, engine, workload);
        return world.Trace;
    }
}
