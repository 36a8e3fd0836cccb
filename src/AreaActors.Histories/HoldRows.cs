using AreaActors.Files.Workloads;

namespace AreaActors.Histories;

/// <summary>
/// In a workload, a hold lasts until its release. In a store it also ends when the store forgets a bag that has left. So an
/// export follows the return of such a bag with a row that says whether it is held.
/// </summary>
internal static class HoldRows
{
    public static WorkloadRow Hold(string bag, long timeMs) => new(timeMs, RowKind.Hold) { Bag = bag };

    /// <summary>Adds a release for each bag that left while held, and comes again with no hold row.</summary>
    public static List<WorkloadRow> WithForgottenHoldsEnded(IReadOnlyList<WorkloadRow> rows)
    {
        var (held, written) = (new HashSet<string>(), new List<WorkloadRow>(rows.Count));
        foreach (var (index, row) in rows.Index())
        {
            written.Add(row);
            if (row.Kind is RowKind.Hold or RowKind.Release)
            {
                _ = row.Kind == RowKind.Hold ? held.Add(row.Bag) : held.Remove(row.Bag);
            }
            else if (row.Kind is RowKind.Arrive or RowKind.Adopt && held.Remove(row.Bag))
            {
                var (hold, release) = (Hold(row.Bag, row.TimeMs), new WorkloadRow(row.TimeMs, RowKind.Release) { Bag = row.Bag });
                var next = rows.ElementAtOrDefault(index + 1);
                written.AddRange(next == hold || next == release ? [] : [release]);
            }
        }

        return written;
    }
}
