using AreaActors.Domain.Areas;
using AreaActors.Domain.Machines;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using AreaActors.Studies.Days;

namespace AreaActors.Benchmarks;

/// <summary>How long an area that is at least 95% full takes over a message that makes it plan something.</summary>
internal static class DecisionTimes
{
    public static void Run()
    {
        var workload = DayGenerator.Generate(Layout.Paper, DayOptions.Peak, seed: 1);
        foreach (var strategy in new[] { StrategyKind.Paper, StrategyKind.Lean })
        {
            var (world, times, boards) = (new World(Layout.Paper), new List<double>(), new int[Layout.Paper.Areas.Count]);
            void Note(Machine machine, TimeSpan elapsed)
            {
                if (machine is Area { State: var state } area && state.OnGrid >= 0.95 * state.Shape.Capacity)
                {
                    var board = state.Shape.Grid.StorageCells.Aggregate(0, (hash, cell) =>
                        (hash * 31) + area.Draft.Plan.Board[cell]
                    );
                    if (board != boards[state.Shape.Index])
                    {
                        boards[state.Shape.Index] = board;
                        times.Add(elapsed.TotalMilliseconds);
                    }
                }
            }

            using var engine = new DirectEngine(world, new MachineSettings { Strategy = strategy }) { Timing = Note };
            DirectDay.Run(world, engine, workload);
            times.Sort();
            Console.WriteLine(
                $"{strategy}: {times.Count} decisions, p50 {times[times.Count / 2]:F2} ms, p99 {times[times.Count * 99 / 100]:F2} ms, longest {times[^1]:F1} ms"
            );
        }
    }
}
