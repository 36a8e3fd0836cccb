using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>The visits of a workload's bags, and which of them each enter or adoption in a trace belongs to.</summary>
internal sealed class Arrivals
{
    // For each bag id, the visit that its next enter or adoption belongs to.
    private readonly Dictionary<string, BagVisit?> awaited = [];

    public Arrivals(Layout layout, IReadOnlyList<WorkloadRow> workload, IReadOnlyList<TraceRecord> trace)
    {
        var inputs = layout.Inputs.ToDictionary(port => port.Id);
        var (latest, leftToTheStore) = (new Dictionary<string, BagVisit>(), new HashSet<BagVisit>());
        BagOfRow = new BagVisit?[workload.Count];
        for (var i = 0; i < BagOfRow.Length; i++)
        {
            var (row, bag) = (workload[i], latest.GetValueOrDefault(workload[i].Bag));
            if (row.Kind is RowKind.Arrive or RowKind.Adopt)
            {
                var input = row.Kind == RowKind.Arrive ? inputs.GetValueOrDefault(row.Input, layout.Inputs[0]) : null;
                var visit = new BagVisit(row.Bag, Verifier.Seconds(row.TimeMs), input);
                _ = input is not null && input.Id != row.Input && leftToTheStore.Add(visit);
                bag?.Next = visit;
                awaited.TryAdd(row.Bag, visit);
                Bags.Add(visit);
                bag = latest[row.Bag] = visit;
            }

            if (bag is not null && row.Kind is RowKind.Adopt or RowKind.Relocate or RowKind.Remove)
            {
                bag.ByHand.Add(row);
                bag.RemovedFrom =
                    row.Kind == RowKind.Remove ? Math.Min(bag.RemovedFrom, Verifier.Seconds(row.TimeMs)) : bag.RemovedFrom;
            }

            BagOfRow[i] = bag;
        }

        MatchWithTrace(trace, inputs, leftToTheStore);
        var lastInQueue = new Dictionary<Port, BagVisit>();
        foreach (var bag in Bags.Where(bag => bag.Input is not null && !leftToTheStore.Contains(bag)))
        {
            (bag.Ahead, lastInQueue[bag.Input!]) = (lastInQueue.GetValueOrDefault(bag.Input!), bag);
        }
    }

    public List<BagVisit> Bags { get; } = [];

    /// <summary>For each row, the latest visit of the bag that it names.</summary>
    public BagVisit?[] BagOfRow { get; }

    public bool Knows(string bag) => awaited.ContainsKey(bag);

    /// <summary>The bag's next visit that comes onto the grid, if it has one left.</summary>
    public BagVisit? TakeNext(string bag)
    {
        var visit = awaited.GetValueOrDefault(bag);
        while (visit is { NeverEnters: true })
        {
            visit = visit.Next;
        }

        if (visit is not null)
        {
            awaited[bag] = visit.Next;
        }

        return visit;
    }

    /// <summary>
    /// Finds the inputs that the store chose, and takes those visits out of the set. A removed visit has no record if the trace has
    /// too few to go round, and the next is late enough for its successor.
    /// </summary>
    private void MatchWithTrace(
        IReadOnlyList<TraceRecord> trace,
        Dictionary<string, Port> inputs,
        HashSet<BagVisit> leftToTheStore
    )
    {
        var unsure = Bags.Where(bag => double.IsFinite(bag.RemovedFrom)).Concat(leftToTheStore).Select(bag => bag.Id).ToHashSet();
        var entries = (unsure.Count > 0 ? trace : [])
            .Where(record => record.Kind is TraceKind.Enter or TraceKind.Adopt && unsure.Contains(record.Bag))
            .ToLookup(record => record.Bag);
        foreach (var visits in Bags.Where(bag => unsure.Contains(bag.Id)).GroupBy(bag => bag.Id))
        {
            var (records, left) = (new Queue<TraceRecord>(entries[visits.Key].OrderBy(record => record.TimeMs)), visits.Count());
            foreach (var visit in visits)
            {
                visit.NeverEnters =
                    visit.Input is not null
                    && double.IsFinite(visit.RemovedFrom)
                    && left > records.Count
                    && (
                        records.Count == 0 || Verifier.Seconds(records.Peek().TimeMs) >= visit.Next?.Arrived - Verifier.Tolerance
                    );
                left--;
                if (
                    !visit.NeverEnters
                    && records.TryDequeue(out var record)
                    && inputs.TryGetValue(record.Port, out var chosen)
                    && leftToTheStore.Remove(visit)
                )
                {
                    visit.Input = chosen;
                }
            }
        }
    }
}
