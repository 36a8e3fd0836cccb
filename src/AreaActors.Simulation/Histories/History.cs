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
    private readonly AcceptedRows accepted = new();
    private readonly List<WorkloadRow> blockRows = [];
    private readonly Dictionary<(int Area, long Id), Order> open = [];
    private readonly Dictionary<Cell, BlockCalls> blockCalls = [];

    /// <summary>The rows, in the sequence in which they took effect.</summary>
    public IReadOnlyList<WorkloadRow> Workload => [.. accepted.Rows.Concat(blockRows).OrderBy(row => row.TimeMs)];

    public List<TraceRecord> Trace { get; } = [];

    /// <summary>Each journal's entries must come in sequence. Journals may be interleaved.</summary>
    /// <param name="machine">An area's index, or less than 0 for the coordinator.</param>
    /// <param name="entry">Its next entry.</param>
    /// <param name="latestMs">If known, the true time, beyond which the writer's clock is not believed.</param>
    public void Add(int machine, JournalEntry entry, long latestMs = long.MaxValue)
    {
        foreach (var happened in entry.Events)
        {
            if (happened.Accepted is { } call)
            {
                accepted.Add(call);
            }
            else if (machine < 0 && happened.Heard is { } heard)
            {
                accepted.Heard(heard.Note);
            }
            else if (happened.Heard?.Note.SetBlock is { IsCalled: true } called)
            {
                CallsOn(called.Cell).Called(called.Blocked ? RowKind.Block : RowKind.Unblock, Math.Min(entry.TimeMs, latestMs));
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
                && (order.Action == Action.Move || report.Outcome == Report.Types.Kind.Finished)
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
        blockCalls.TryGetValue(cell, out var calls) ? calls : blockCalls[cell] = new BlockCalls(cell, blockRows);
}
