using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Order.Types.Kind;

namespace AreaActors.Histories;

/// <summary>
/// The rows that bring an empty store to where a real one stood at some time: its bags, queues, requests and pauses. Orders that
/// were released by then count as over, however they turned out.
/// </summary>
internal sealed class Opening
{
    private readonly Layout layout;
    private readonly CoordinatorSnapshot ledger;
    private readonly Dictionary<string, Cell> cells = [];
    private readonly List<string> queued = [];
    private readonly List<int> paused;
    private readonly Dictionary<string, long> requestOfGone = [];

    /// <param name="layout">The store.</param>
    /// <param name="coordinator">Its state at that time.</param>
    /// <param name="areas">Theirs.</param>
    /// <param name="endingOf">The last report on an area's order that was open then, if it has had one.</param>
    public Opening(Layout layout, Snapshot coordinator, IReadOnlyList<Snapshot> areas, Func<int, long, Report?> endingOf)
    {
        (this.layout, ledger) = (layout, coordinator.Coordinator);
        paused = [.. areas.Index().Where(area => area.Item.Area.Paused).Select(area => area.Index)];
        foreach (var (index, area) in areas.Index())
        {
            var orders = area
                .Area.Orders.Select(open => open.Order)
                .Where(order => order.Bag.Length > 0)
                .ToDictionary(order => order.Bag);

            // A lifted bag counts where it was put down or came again, also while its old area has not heard of that.
            var lifted = Unheard(coordinator, area, index).Select(note => note.Lift?.Id).ToHashSet();

            // A bag whose load fails is ahead of those in its queue.
            foreach (
                var bag in area
                    .Area.Bags.Where(bag => !lifted.Contains(bag.Id))
                    .OrderBy(bag => bag.Stage == AreaBag.Types.Kind.Queued)
            )
            {
                var order = orders.GetValueOrDefault(bag.Id);
                Place(bag, order, order is null ? null : endingOf(index, order.Id));
            }
        }

        var rooms = areas
            .SelectMany(area => area.Area.Incoming)
            .ToDictionary(handOver => handOver.Terms.Id, handOver => new Cell(handOver.X, handOver.Y));
        var kept = areas.SelectMany(area => area.Area.KeptCells).ToDictionary(cell => cell.Ticket, cell => cell.Cell);
        var (toAreas, fromAreas) = (
            areas.SelectMany((area, index) => Unheard(coordinator, area, index)),
            areas.SelectMany((area, index) => Unheard(area, coordinator, index))
        );
        foreach (var note in toAreas.Concat(fromAreas))
        {
            Follow(note, rooms, kept);
        }
    }

    /// <summary>Puts the opening ahead of what followed, and numbers the requests from R1.</summary>
    public (List<WorkloadRow> Workload, List<TraceRecord> Trace) Before(History rest, long timeMs)
    {
        var open = ledger
            .Requests.Select(request => (Request: request, Debt: DebtOf(request)))
            .Where(request => request.Debt > 0)
            .ToList();
        var numbers = open.Index().ToDictionary(request => request.Item.Request.Id, request => request.Index + 1L);
        var served = open.ToDictionary(request => request.Request.Id, request => request.Request.Owed - request.Debt);
        long NumberOf(long request) =>
            request > ledger.LastRequest ? request - ledger.LastRequest + open.Count : numbers.GetValueOrDefault(request);

        var bags = BagRows(timeMs);
        var requests = open.Select(request => RowOf(request.Request, request.Debt, timeMs));
        var pauses = paused.Select(area => new WorkloadRow(timeMs, RowKind.Pause) { Area = layout.Areas[area].Id });
        var drains = ledger.DrainingDecks.Select(deck => new WorkloadRow(timeMs, RowKind.Drain) { Area = layout.Decks[deck].Id });
        var clears = ledger.Cleared.Select(cleared => new WorkloadRow(timeMs, RowKind.Clear) { Cell = cleared.Cell });
        var later =
            from row in rest.Workload
            where row.Kind is not (RowKind.Cancel or RowKind.Redirect) || NumberOf(row.Request) > 0
            select row with
            {
                TimeMs = Math.Max(row.TimeMs, timeMs),
                Request = NumberOf(row.Request),
                Count =
                    row.Kind == RowKind.Cancel && row.Count is { } keeps
                        ? Math.Max(0, keeps - served.GetValueOrDefault(row.Request))
                        : row.Count,
            };
        var adoptions = bags.Where(row => row.Kind == RowKind.Adopt)
            .Select(row => TraceRecord.ByHand(TraceKind.Adopt, timeMs, row.Bag, row.Cell));
        return (
            HoldRows.WithForgottenHoldsEnded([.. bags, .. requests, .. pauses, .. drains, .. clears, .. later]),
            [.. adoptions, .. rest.Trace.Select(record => record with { Request = NumberOf(record.Request) })]
        );
    }

    private static WorkloadRow RowOf(LedgerRequest request, int debt, long timeMs) =>
        new WorkloadRow(timeMs, request.IsFetch ? RowKind.Fetch : RowKind.Request)
        {
            Bag = request.Bag,
            Flight = request.IsFetch ? "" : request.Flight,
            Count = request.IsFetch ? null : debt,
        }.With(request.Terms);

    private static IEnumerable<Note> Unheard(Snapshot sender, Snapshot receiver, int area)
    {
        var heard = receiver.Links.FirstOrDefault(link => link.Area == area)?.Heard ?? 0;
        return sender
            .Links.Where(link => link.Area == area)
            .SelectMany(link => link.Unacknowledged.Skip((int)(heard - link.Acknowledged)));
    }

    private void Place(AreaBag bag, Order? order, Report? ending)
    {
        var isFinished = ending is { Outcome: Report.Types.Kind.Finished };
        if (bag.Stage == AreaBag.Types.Kind.Queued || (order?.Action == Action.Load && !isFinished))
        {
            queued.Add(bag.Id);
        }
        else if (order?.Action == Action.Unload && isFinished)
        {
            requestOfGone[bag.Id] = order.Request;
        }
        else
        {
            cells[bag.Id] = ending?.Cell ?? order?.To ?? new Cell(bag.X, bag.Y);
        }
    }

    private void Follow(Note note, Dictionary<long, Cell> rooms, Dictionary<long, Cell> kept)
    {
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.Enqueue:
                cells.Remove(note.Enqueue.Id);
                queued.Remove(note.Enqueue.Id);
                queued.Add(note.Enqueue.Id);
                break;
            case Note.BodyOneofCase.Admit:
                cells[note.Admit.Bag.Id] = rooms[note.Admit.Id];
                break;
            case Note.BodyOneofCase.Crossed:
                cells[note.Crossed.Bag] = rooms[note.Crossed.Id];
                break;
            case Note.BodyOneofCase.PutDown:
                cells[note.PutDown.Bag.Id] = kept[note.PutDown.Ticket];
                queued.Remove(note.PutDown.Bag.Id);
                break;
            case Note.BodyOneofCase.Delivered:
                requestOfGone[note.Delivered.Bag] = note.Delivered.Request;
                break;
        }
    }

    private int DebtOf(LedgerRequest request) =>
        request.IsFinished ? 0 : request.Debt + request.Unloading - requestOfGone.Values.Count(id => id == request.Id);

    private List<WorkloadRow> BagRows(long timeMs)
    {
        var bags = ledger.Bags.Where(bag => !bag.IsFinished).ToDictionary(bag => bag.Facts.Id, bag => bag.Facts);
        WorkloadRow Row(RowKind kind, BagFacts bag) =>
            new(timeMs, kind)
            {
                Bag = bag.Id,
                Flight = bag.Flight,
                Input = kind == RowKind.Arrive ? bag.Input : "",
                Cell = kind == RowKind.Adopt ? cells[bag.Id] : default,
                DueMs = bag.HasDueMs ? RowCommands.FitForFiles(bag.DueMs) : null,
            };

        var held = cells.Keys.Union(queued).Where(id => bags.GetValueOrDefault(id) is { Held: true });
        return
        [
            .. cells.Keys.Where(bags.ContainsKey).Select(id => Row(RowKind.Adopt, bags[id])),
            .. queued.Where(bags.ContainsKey).Select(id => Row(RowKind.Arrive, bags[id])),
            .. held.Select(id => HoldRows.Hold(id, timeMs)),
            .. bags.Values.Where(bag => bag.Removed).Select(bag => new WorkloadRow(timeMs, RowKind.Remove) { Bag = bag.Id }),
        ];
    }
}
