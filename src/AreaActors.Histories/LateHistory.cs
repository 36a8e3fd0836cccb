using AreaActors.Domain.Areas;
using AreaActors.Domain.Coordination;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Histories;

/// <summary>
/// A store's history from some time on, as a workload and a trace that stand alone. No entry is dated before one that caused it,
/// so the journals up to one time fit together.
/// </summary>
internal sealed class LateHistory(Layout layout, long fromMs, int relayouts = 0, long toMs = long.MaxValue)
{
    private readonly History rest = new(layout, toMs);
    private readonly SortedDictionary<int, Snapshot> states = [];
    private readonly Dictionary<(int Area, long Order), Report?> endings = [];

    /// <param name="machine">An area's index, or less than 0 for the coordinator.</param>
    /// <param name="earlier">A state of it from no later than the history's start, unless the entries begin with its first.</param>
    /// <param name="entries">All that follow that state.</param>
    public void Add(int machine, Snapshot? earlier, IEnumerable<JournalEntry> entries)
    {
        var settings = new MachineSettings { Relayouts = relayouts };
        Machine replayed = machine < 0 ? new Coordinator(layout, settings) : new Area(layout, machine, settings);
        if (earlier is not null)
        {
            replayed.Restore(earlier);
        }

        using var entry = entries.GetEnumerator();
        var hasMore = entry.MoveNext();
        for (; hasMore && entry.Current.TimeMs <= fromMs; hasMore = entry.MoveNext())
        {
            replayed.Replay(entry.Current);
        }

        Begin(machine, states[machine] = replayed.TakeSnapshot());
        var awaited = states[machine].Area?.Orders.Select(open => open.Order.Id).ToHashSet() ?? [];
        for (; hasMore && (awaited.Count > 0 || !rest.IsOverBy(machine, entry.Current)); hasMore = entry.MoveNext())
        {
            rest.Add(machine, entry.Current);
            foreach (var happened in entry.Current.Events)
            {
                if (happened.Reported is { IsFinal: true } report && awaited.Remove(report.Order))
                {
                    endings[(machine, report.Order)] = report;
                }
                else if (happened.BodyCase == Event.BodyOneofCase.Withdrawn)
                {
                    awaited.Remove(happened.Withdrawn);
                }
            }
        }
    }

    /// <summary>Call it once every machine has been added.</summary>
    /// <param name="next">As for <see cref="History.End"/>.</param>
    public (List<WorkloadRow> Workload, List<TraceRecord> Trace) Finish(Snapshot? next = null)
    {
        rest.AssumeOpenMoves();
        rest.End(next);
        return new Opening(layout, states.Values.First(), [.. states.Values.Skip(1)], (area, order) =>
            endings[(area, order)]
        ).Before(rest, fromMs);
    }

    private void Begin(int machine, Snapshot state)
    {
        foreach (var block in state.Area?.Blocks.Where(block => block.OnFloor) ?? [])
        {
            rest.BeginBlocked(new Cell(block.X, block.Y), fromMs);
        }

        foreach (var order in state.Area?.Orders.Select(open => open.Order) ?? [])
        {
            endings[(machine, order.Id)] = null;
            if (order.Bag.Length == 0)
            {
                rest.Add(machine, new JournalEntry { Events = { new Event { Released = order } } });
            }
        }
    }
}
