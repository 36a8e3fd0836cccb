using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Order.Types.Kind;

namespace AreaActors.Histories;

/// <summary>
/// Rebuilds what a store accepted and what its shuttles did from journal entries alone. Only finished orders count.
/// </summary>
/// <param name="layout">The store.</param>
/// <param name="toMs">It ends with the calls that were accepted and the orders that were released by then, however those turned out.</param>
internal sealed class History(Layout layout, long toMs = long.MaxValue)
{
    private readonly AcceptedRows accepted = new(layout);
    private readonly List<WorkloadRow> blockRows = [];
    private readonly List<WorkloadRow> lastRows = [];
    private readonly OpenOrders open = new(layout);
    private readonly PauseCalls pauses = new(layout);
    private readonly Dictionary<Cell, BlockCalls> blockCalls = [];

    /// <summary>The rows, in the sequence in which they took effect.</summary>
    public IReadOnlyList<WorkloadRow> Workload =>
        HoldRows.WithForgottenHoldsEnded([
            .. accepted.Rows.Concat(blockRows).Concat(pauses.Rows).Concat(lastRows).OrderBy(row => row.TimeMs),
        ]);

    public List<TraceRecord> Trace { get; } = [];

    /// <summary>Each journal's entries must come in sequence. Journals may be interleaved.</summary>
    /// <param name="machine">An area's index, or less than 0 for the coordinator.</param>
    /// <param name="entry">Its next entry.</param>
    /// <param name="trueMs">If known, when it was written. The writer's clock may be wrong.</param>
    public void Add(int machine, JournalEntry entry, long? trueMs = null)
    {
        foreach (var happened in entry.Events)
        {
            if (entry.TimeMs > toMs && !EndsSomething(happened))
            {
                continue;
            }

            if (machine < 0)
            {
                AddOfCoordinator(happened);
            }
            else
            {
                AddOfArea(machine, happened, trueMs ?? entry.TimeMs);
            }
        }
    }

    /// <summary>Whether this entry of a machine, and all after it, can change nothing any more.</summary>
    public bool IsOverBy(int machine, JournalEntry entry) =>
        entry.TimeMs > toMs && !(machine < 0 ? accepted.HasUnloads : open.HasAnyOf(machine));

    /// <summary>For a journal that ends with orders under way: adds the moves that others have already followed.</summary>
    public void AssumeOpenMoves() => Trace.AddRange(open.Assumed());

    /// <summary>For a history that begins later than the store: the cell is blocked from that time.</summary>
    public void BeginBlocked(Cell cell, long timeMs)
    {
        CallsOn(cell).Released(RowKind.Block);
        CallsOn(cell).CarriedOut(timeMs);
    }

    /// <summary>Ends it at a relayout. What carries on under the next layout is cancelled, removed or refilled here.</summary>
    /// <param name="next">The coordinator's first state under that layout, or null if there is none.</param>
    public void End(Snapshot? next) =>
        lastRows.AddRange(
            next is null
                ? []
                :
                [
                    .. next
                        .Coordinator.Requests.Where(request => !request.IsFinished)
                        .Select(request => new WorkloadRow(next.TimeMs, RowKind.Cancel) { Request = request.Id }),
                    .. next
                        .Coordinator.Bags.Where(bag => bag.Stage == BagStage.Queued)
                        .Select(bag => new WorkloadRow(next.TimeMs, RowKind.Remove) { Bag = bag.Facts.Id }),
                    .. next
                        .Coordinator.Cleared.Where(cleared => layout.Contains(cleared.Cell))
                        .Select(cleared => new WorkloadRow(next.TimeMs, RowKind.Refill) { Cell = cleared.Cell }),
                ]
        );

    private static bool EndsSomething(Event happened) =>
        happened.BodyCase is Event.BodyOneofCase.Reported or Event.BodyOneofCase.Withdrawn
        || happened.Heard?.Note is { Lift: not null } or { Delivered: not null } or { UnloadFailed: not null };

    private void AddOfCoordinator(Event happened)
    {
        if (happened.Accepted is { } call)
        {
            accepted.Add(call);
        }
        else if (happened.Heard is { } heard)
        {
            accepted.Heard(heard.Note);
        }

        if (HandRecords.Of(happened) is { } record)
        {
            Trace.Add(record);
        }
    }

    private void AddOfArea(int area, Event happened, long timeMs)
    {
        switch (happened)
        {
            case { Released: { } released }:
                open.Released(area, released);
                if (released.Action is Action.Block or Action.Unblock)
                {
                    CallsOn(released.From).Released(released.Action == Action.Block ? RowKind.Block : RowKind.Unblock);
                }

                break;
            case { Reported: { } report }
                when open.Reported(area, report) is { } order
                    && (order.Action == Action.Move || report.Outcome == Report.Types.Kind.Finished):
                Add(order, report);
                break;
            case { Heard.Note.SetBlock: { IsCalled: true } called }:
                foreach (var cell in called.Cells)
                {
                    CallsOn(cell).Called(called.Blocked ? RowKind.Block : RowKind.Unblock, timeMs);
                }

                break;
            case { Heard.Note.SetPause: { } pause }:
                pauses.Taken(area, pause, timeMs);
                break;
            case { BodyCase: Event.BodyOneofCase.Withdrawn }:
                open.Withdrawn(area, happened.Withdrawn);
                break;
            case { Heard.Note.Lift: { } lift } when open.Lifted(area, lift) is { } assumed:
                Trace.Add(assumed);
                break;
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
