using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Verification.Traces;
using AreaActors.Verification.Workloads;
using Action = AreaActors.Domain.Protocol.Order.Types.Kind;

namespace AreaActors.Simulation.Histories;

/// <summary>
/// Rebuilds what a store accepted and what its shuttles did from journal entries alone. Only finished orders count.
/// </summary>
internal sealed class History
{
    private readonly List<WorkloadRow> rows = [];
    private readonly Dictionary<(int Area, long Id), Order> open = [];
    private readonly Dictionary<Cell, BlockCalls> blockCalls = [];

    /// <summary>The rows, in the sequence in which they took effect.</summary>
    public IReadOnlyList<WorkloadRow> Workload => [.. rows.OrderBy(row => row.TimeMs)];

    public List<TraceRecord> Trace { get; } = [];

    /// <summary>Each journal's entries must come in sequence. Journals may be interleaved.</summary>
    public void Add(int machine, JournalEntry entry)
    {
        foreach (var happened in entry.Events)
        {
            if (happened.Accepted is { } accepted)
            {
                rows.Add(accepted.Command.ToRow(accepted.TimeMs));
            }
            else if (happened.Heard?.Note.SetBlock is { IsCalled: true } called)
            {
                CallsOn(called.Cell).Called(called.Blocked ? RowKind.Block : RowKind.Unblock, entry.TimeMs);
            }
            else if (happened.Released is { } released)
            {
                open[(machine, released.Id)] = released;
                if (released.Action is Action.Block or Action.Unblock)
                {
                    CallsOn(released.From).Released(released.Action == Action.Block ? RowKind.Block : RowKind.Unblock);
                }
            }
            else if (
                happened.Reported is { IsFinal: true } report
                && open.Remove((machine, report.Order), out var order)
                && report.Outcome != Report.Types.Kind.Refused
            )
            {
                Add(order, report);
            }
        }
    }

    private void Add(Order order, Report report)
    {
        switch (order.Action)
        {
            case Action.Load:
                Trace.Add(TraceRecord.Enter(report.StartedMs, order.Bag, order.Port));
                break;
            case Action.Move when report.Cell != order.From:
                Trace.Add(TraceRecord.Move(report.StartedMs, order.Bag, order.From, report.Cell, report.TimeMs));
                break;
            case Action.Unload:
                Trace.Add(TraceRecord.Leave(report.TimeMs, order.Bag, order.Port, order.Request));
                break;
            case Action.Block or Action.Unblock:
                CallsOn(order.From).CarriedOut(report.TimeMs);
                break;
        }
    }

    private BlockCalls CallsOn(Cell cell) =>
        blockCalls.TryGetValue(cell, out var calls) ? calls : blockCalls[cell] = new BlockCalls(cell, rows);
}
