using AreaActors.Planning;
using AreaActors.Verification.Traces;
using AreaActors.Verification.Workloads;

namespace AreaActors.Verification.Judging;

/// <summary>The visits of a workload's bags, and which of them each enter or adoption in a trace belongs to.</summary>
internal sealed class Arrivals
{
    // For each bag id, the visit that its next enter or adoption belongs to.
    private readonly Dictionary<string, BagVisit?> awaited = [];

    public Arrivals(Layout layout, IReadOnlyList<WorkloadRow> workload, IReadOnlyList<TraceRecord> trace)
    {
        var inputs = layout.Inputs.ToDictionary(port => port.Id);
        var (latest, lastInQueue) = (new Dictionary<string, BagVisit>(), new Dictionary<string, BagVisit>());
        BagOfRow = new BagVisit?[workload.Count];
        for (var i = 0; i < BagOfRow.Length; i++)
        {
            var (row, bag) = (workload[i], latest.GetValueOrDefault(workload[i].Bag));
            if (row.Kind is RowKind.Arrive or RowKind.Adopt)
            {
                var input = inputs.GetValueOrDefault(row.Input);
                var visit = new BagVisit(row.Bag, Verifier.Seconds(row.TimeMs), input)
                {
                    Ahead = input is null ? null : lastInQueue.GetValueOrDefault(input.Id),
                };
                bag?.Next = visit;
                awaited.TryAdd(row.Bag, visit);
                Bags.Add(visit);
                bag = latest[row.Bag] = lastInQueue[row.Input] = visit;
            }

            if (bag is not null && row.Kind is RowKind.Adopt or RowKind.Relocate or RowKind.Remove)
            {
                bag.ByHand.Add(row);
                bag.RemovedFrom = row.Kind == RowKind.Remove ? Math.Min(bag.RemovedFrom, Verifier.Seconds(row.TimeMs)) : bag.RemovedFrom;
            }

            BagOfRow[i] = bag;
        }

        MarkThoseThatNeverEnter(trace);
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

    /// <summary>A removed visit has no record if the trace has too few to go round, and the next is late enough for its successor.</summary>
    private void MarkThoseThatNeverEnter(IReadOnlyList<TraceRecord> trace)
    {
        var removed = Bags.Where(bag => double.IsFinite(bag.RemovedFrom)).Select(bag => bag.Id).ToHashSet();
        var entries = (removed.Count > 0 ? trace : [])
            .Where(record => record.Kind is TraceKind.Enter or TraceKind.Adopt && removed.Contains(record.Bag))
            .ToLookup(record => record.Bag, record => Verifier.Seconds(record.TimeMs));
        foreach (var visits in Bags.Where(bag => removed.Contains(bag.Id)).GroupBy(bag => bag.Id))
        {
            var (times, left) = (new Queue<double>(entries[visits.Key].Order()), visits.Count());
            foreach (var visit in visits)
            {
                visit.NeverEnters =
                    visit.Input is not null
                    && double.IsFinite(visit.RemovedFrom)
                    && left > times.Count
                    && (times.Count == 0 || times.Peek() >= visit.Next?.Arrived - Verifier.Tolerance);
                left--;
                _ = !visit.NeverEnters && times.TryDequeue(out _);
            }
        }
    }
}
