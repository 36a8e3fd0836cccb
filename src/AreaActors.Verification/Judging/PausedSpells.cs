using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>When a workload has each area paused.</summary>
internal sealed class PausedSpells
{
    private readonly Layout layout;
    private readonly Dictionary<int, List<(double From, double Until)>> byArea = [];

    public PausedSpells(Layout layout, IEnumerable<WorkloadRow> workload)
    {
        this.layout = layout;
        foreach (var row in workload.Where(row => row.Kind is RowKind.Pause or RowKind.Resume))
        {
            foreach (var area in layout.AreasNamed(row.Area))
            {
                byArea.TryAdd(area, []);
                var (spells, time) = (byArea[area], Verifier.Seconds(row.TimeMs));
                var isPaused = spells is [.., (_, double.PositiveInfinity)];
                if (row.Kind == RowKind.Pause && !isPaused)
                {
                    spells.Add((time, double.PositiveInfinity));
                }
                else if (row.Kind == RowKind.Resume && isPaused)
                {
                    spells[^1] = (spells[^1].From, time);
                }
            }
        }
    }

    public bool IsEmpty => byArea.Count == 0;

    /// <summary>
    /// When the pause began in which an order must have been released, or null. A trace shows only when an order started, but it
    /// is never released before its bag's last one is over.
    /// </summary>
    public double? Broken(Cell cell, double atRestSince, double start) =>
        byArea
            .GetValueOrDefault(layout.AreaAt(cell.X))
            ?.Where(spell => spell.From + Verifier.Tolerance < atRestSince && start < spell.Until - (2 * Verifier.Tolerance))
            .Select(spell => (double?)spell.From)
            .FirstOrDefault();
}
