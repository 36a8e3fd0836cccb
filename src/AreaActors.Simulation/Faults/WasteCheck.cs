using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Simulation.Faults;

/// <summary>Looks in a trace for time and steps that were wasted after the last disturbance.</summary>
/// <param name="layout">The store.</param>
/// <param name="accepted">The rows as they took effect.</param>
/// <param name="trace">What the floor did.</param>
/// <param name="calmFromMs">When the last fault that heals was over.</param>
internal sealed class WasteCheck(
    Layout layout,
    IReadOnlyList<WorkloadRow> accepted,
    IReadOnlyList<TraceRecord> trace,
    long calmFromMs
)
{
    private readonly long limitMs = new Patience(layout).SettledAfterMs;

    // The times at which the store got a row, or loaded or unloaded a bag.
    private readonly long[] usefulMs =
    [
        .. accepted
            .Select(row => row.TimeMs)
            .Concat(trace.Where(IsPortUse).Select(record => record.TimeMs))
            .Append(calmFromMs)
            .Where(timeMs => timeMs >= calmFromMs)
            .Distinct()
            .Order(),
    ];

    public IEnumerable<string> Problems() => LateWork().Concat(BagsThatGoToAndFro()).Take(1);

    private static bool IsPortUse(TraceRecord record) => record.Kind is TraceKind.Enter or TraceKind.Leave;

    /// <summary>Long after the last useful thing, a move is wasted, and a load or an unload could have come sooner.</summary>
    private IEnumerable<string> LateWork() =>
        from record in trace
        where record.TimeMs > calmFromMs + limitMs && (record.Kind == TraceKind.Move || IsPortUse(record))
        let place = Array.BinarySearch(usefulMs, record.TimeMs)
        let sinceMs = usefulMs[(place < 0 ? ~place : place) - 1]
        where record.TimeMs - sinceMs > limitMs && !accepted.Any(row => row.TimeMs == record.TimeMs)
        select $"Nothing is asked, loaded or unloaded after {Verifier.Seconds(sinceMs):F0} s, "
            + $"but at {Verifier.Seconds(record.TimeMs):F0} s "
            + $"bag {record.Bag} {(IsPortUse(record) ? "is at last served" : "still moves")}.";

    /// <summary>
    /// While other traffic goes on, steps never stop, so this counts crossings. A bag may try its deck twice in each direction,
    /// and be pushed over a border and back for each bag that is loaded or unloaded on its deck.
    /// </summary>
    private IEnumerable<string> BagsThatGoToAndFro()
    {
        var lastChangeMs = accepted
            .Where(row => row.Kind is not (RowKind.Arrive or RowKind.Request))
            .Select(row => row.TimeMs)
            .Append(calmFromMs)
            .Max();
        var calm = trace.Where(record => record.TimeMs > lastChangeMs).ToList();
        var ports = layout.Inputs.Concat(layout.Outputs).ToLookup(port => port.Id, port => layout.DeckAt(port.Cell.X));
        return from move in calm
               where move.Kind == TraceKind.Move && layout.AreaAt(move.From.X) != layout.AreaAt(move.To.X)
               group move by (move.Bag, Deck: layout.DeckAt(move.From.X)) into crossings
               let areas = layout.AreasOfDeck(crossings.Key.Deck)
               let served = calm.Count(record => IsPortUse(record) && ports[record.Port].Contains(crossings.Key.Deck))
               where crossings.Count() > (4 * (areas.Last - areas.First + 1)) + (2 * served)
               select $"Bag {crossings.Key.Bag} crosses a border {crossings.Count()} times "
                   + $"after {Verifier.Seconds(lastChangeMs):F0} s, while its deck has only {served} loads and unloads.";
    }
}
