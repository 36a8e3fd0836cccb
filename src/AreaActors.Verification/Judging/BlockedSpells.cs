using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>When a workload has each cell blocked.</summary>
internal sealed class BlockedSpells
{
    // For each cell, rising times at which it is blocked and unblocked in turn.
    private readonly Dictionary<Cell, List<double>> changes = [];

    public BlockedSpells(IEnumerable<WorkloadRow> workload)
    {
        foreach (var row in workload.Where(row => row.Kind is RowKind.Block or RowKind.Unblock))
        {
            changes.TryAdd(row.Cell, []);
            var times = changes[row.Cell];
            if (times.Count % 2 == (row.Kind == RowKind.Block ? 0 : 1))
            {
                times.Add(Verifier.Seconds(row.TimeMs));
            }
        }

        IsEmpty = changes.Count == 0;
    }

    public bool IsEmpty { get; }

    /// <summary>Since when the cell has been blocked, or null if it may be used. Both ends of a spell are lenient.</summary>
    public double? BlockedSince(Cell cell, double time)
    {
        if (!changes.TryGetValue(cell, out var times))
        {
            return null;
        }

        var (begun, notBegun) = (0, (times.Count + 1) / 2);
        while (begun < notBegun)
        {
            var spell = (begun + notBegun) / 2;

            // Twice the tolerance, as the start of an unloading is itself reckoned one tolerance late.
            (begun, notBegun) = times[2 * spell] + (2 * Verifier.Tolerance) < time ? (spell + 1, notBegun) : (begun, spell);
        }

        var end = (2 * begun) - 1;
        return begun > 0 && (end == times.Count || time < times[end] - Verifier.Tolerance) ? times[end - 1] : null;
    }
}
