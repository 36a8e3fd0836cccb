using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>
/// When a workload has each cell cleared, and who was on it meanwhile. The clear rows of one time are judged together: their
/// cells must come to be empty at one moment. From then on, standing on one counts as standing on a lane.
/// </summary>
internal sealed class ClearedSpells
{
    // For each time with clear rows: its cells, each with the time of its refill.
    private readonly SortedDictionary<double, Dictionary<Cell, double>> groups = [];
    private readonly Dictionary<Cell, List<Stay>> stays = [];
    private readonly Dictionary<int, Stay> staysByUse = [];

    public ClearedSpells(Layout layout, FloorPlan plan, IEnumerable<WorkloadRow> workload)
    {
        foreach (var row in workload.Where(row => row.Kind is RowKind.Clear or RowKind.Refill))
        {
            var time = Verifier.Seconds(row.TimeMs);
            var cells = row.Area.Length == 0 ? [row.Cell] : layout.AreasNamed(row.Area).SelectMany(area => CellsOf(layout, area));
            if (row.Kind == RowKind.Clear)
            {
                groups.TryAdd(time, []);
                foreach (var cell in cells.Where(cell => row.Area.Length == 0 || plan.IsStorage(cell)))
                {
                    groups[time][cell] = double.PositiveInfinity;
                    stays.TryAdd(cell, []);
                    StillCleared.Add(cell);
                }

                continue;
            }

            foreach (var cell in cells.Where(StillCleared.Remove))
            {
                foreach (var group in groups.Values.Where(group => group.ContainsKey(cell)))
                {
                    group[cell] = Math.Min(group[cell], time);
                }
            }
        }
    }

    /// <summary>The cells that no row refills.</summary>
    public HashSet<Cell> StillCleared { get; } = [];

    public bool IsEmpty => groups.Count == 0;

    /// <summary>A shuttle starts onto a cell. The use is a number for <see cref="End"/>.</summary>
    public void Begin(int use, Cell cell, double time, BagVisit bag)
    {
        if (stays.TryGetValue(cell, out var list))
        {
            list.Add(staysByUse[use] = new Stay(time, cell, bag));
        }
    }

    public void End(int use, double time)
    {
        if (staysByUse.Remove(use, out var stay))
        {
            stay.Until = time;
        }
    }

    /// <summary>Call it once the whole trace has been followed.</summary>
    public IEnumerable<ClearingOutcome> Outcomes()
    {
        foreach (var (asked, cells) in groups)
        {
            var (empty, longestStand, fault) = (asked, 0.0, (string?)null);
            foreach (var stay in cells.Keys.SelectMany(cell => stays[cell]).OrderBy(stay => stay.From))
            {
                var until = Math.Min(stay.Until, cells[stay.Cell]);
                if (double.IsInfinity(until))
                {
                    fault ??= $"{stay.Bag} stays on {stay.Cell}, which was cleared at {asked:F3}";
                }
                else if (stay.From <= empty)
                {
                    empty = Math.Max(empty, until);
                }
                else
                {
                    longestStand = Math.Max(longestStand, until - stay.From);
                }
            }

            yield return new ClearingOutcome(empty - asked, longestStand, fault);
        }
    }

    private static IEnumerable<Cell> CellsOf(Layout layout, int area) =>
        from x in Enumerable.Range(layout.Areas[area].FromX, layout.Areas[area].ToX - layout.Areas[area].FromX + 1)
        from y in Enumerable.Range(1, layout.Height)
        select new Cell(x, y);

    private sealed record Stay(double From, Cell Cell, BagVisit Bag)
    {
        public double Until { get; set; } = double.PositiveInfinity;
    }
}

/// <summary>How the clear rows of one time fared.</summary>
/// <param name="Seconds">Until their cells were all empty, or refilled.</param>
/// <param name="LongestStand">On one of them after that.</param>
/// <param name="Fault">Names a bag that never leaves them, or null.</param>
internal sealed record ClearingOutcome(double Seconds, double LongestStand, string? Fault);
