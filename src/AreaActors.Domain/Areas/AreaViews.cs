using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.Orders;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Stage = AreaActors.Domain.Protocol.AreaBag.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Query.Types.Kind;

namespace AreaActors.Domain.Areas;

/// <summary>An area's answers to queries.</summary>
internal static class AreaViews
{
    public static Reply Answer(Draft draft, Outbox outbox, Func<IEnumerable<Holdup>> holdups, Query query) =>
        query.Topic switch
        {
            Topic.Area => new Reply
            {
                Area = Summary(draft.State, [.. Unreported(draft.State, outbox), .. Uncleared(draft), .. holdups()]),
            },
            Topic.Cleared => new ClearingViews(draft).Page(query.Offset),
            Topic.Shuttles => Shuttles(draft.State, query.Offset),
            Topic.Orders when query.ByController && draft.State.Halt != Halt.NotHalted => new Reply
            {
                Refusal = Reply.Types.Kind.Conflict,
                Reason = "The store's journal has gone back. It hands out no orders until a person resumes it: see its alarms.",
            },
            Topic.Orders => Orders(draft.State, query.Offset),
            Topic.Whereabouts => Whereabouts(draft.State, [.. Unreported(draft.State, outbox), .. holdups()], query),
            _ => new Reply { Refusal = Reply.Types.Kind.NotFound, Reason = $"Area {draft.State.Shape.Id} has no such thing." },
        };

    /// <summary>
    /// The reply has one item for each bag and request in the query. It leaves out their ids, so that a page of long sentences
    /// fits a network frame.
    /// </summary>
    private static Reply Whereabouts(AreaState state, List<Holdup> holdups, Query query)
    {
        string First(Predicate<Holdup> concerns) => holdups.Find(concerns)?.Text ?? "";
        BagView Of(AreaBag bag) =>
            new()
            {
                X = bag.X,
                Y = bag.Y,
                HasOpenOrder = !bag.IsAtRest,
                Waiting = First(holdup =>
                    holdup.Bag == bag.Id
                    || (bag.Stage == Stage.Queued && (holdup.StopsTheArea || holdup.Input == bag.Facts.Input))
                    || (holdup.StopsTheArea && bag.Facts.Fetched)
                ),
            };

        return new Reply
        {
            Shuttles = { query.Bags.Select(id => state.Bags.TryGetValue(id, out var bag) ? Of(bag) : new BagView()) },
            Requests =
            {
                query.Requests.Select(id => new RequestView
                {
                    Waiting = First(holdup => holdup.StopsTheArea || holdup.Requests.Contains(id)),
                }),
            },
        };
    }

    private static AreaView Summary(AreaState state, IEnumerable<Holdup> holdups) =>
        new()
        {
            Stored = state.OnGrid,
            Capacity = state.Shape.Capacity,
            Steps = state.Steps,
            OpenOrders = state.Orders.Count,
            Queues =
            {
                state.Queues.Select(
                    (queue, input) => new AreaView.Types.InputQueue { Input = state.Shape.Inputs[input].Id, Length = queue.Count }
                ),
            },
            Blocked =
            {
                state
                    .Blocks.Values.Where(block => block.Wanted)
                    .Take(20 * MachineSettings.PageSize)
                    .Select(block => new AreaView.Types.Place { X = block.X, Y = block.Y }),
            },
            Cleared =
            {
                state
                    .Clearing.Cells.Values.Take(20 * MachineSettings.PageSize)
                    .Select(cell => new AreaView.Types.Place { X = cell.X, Y = cell.Y }),
            },
            Waiting = { holdups.Take(MachineSettings.PageSize).Select(holdup => holdup.Text) },
        };

    private static IEnumerable<Holdup> Uncleared(Draft draft) =>
        draft.State.Clearing.Cells.Count > 0 ? new ClearingViews(draft).Waiting() : [];

    private static IEnumerable<Holdup> Unreported(AreaState state, Outbox outbox) =>
        from open in state.Orders
        where outbox.IsLost(open)
        let wanted = open.Contradicted ? "a report that fits it" : "the floor to report it over"
        select new Holdup($"{OrderAlarms.Describe(state.Shape.Id, open.Order)}, waits for {wanted}.")
        {
            Bag = open.Order.Bag,
            Requests = [open.Order.Request],
        };

    /// <summary>The offset is a cell's index, so a bag that stays where it is is never skipped between pages.</summary>
    private static Reply Shuttles(AreaState state, long offset)
    {
        var bags = state
            .Bags.Values.Where(bag => bag.Stage != Stage.Queued && bag.Cell >= offset)
            .OrderBy(bag => bag.Cell)
            .ToList();
        return new Reply
        {
            Shuttles = { bags.Take(MachineSettings.PageSize).Select(bag => View(state, bag)) },
            NextOffset = bags.Count > MachineSettings.PageSize ? bags[MachineSettings.PageSize].Cell : 0,
        };
    }

    private static Reply Orders(AreaState state, long offset)
    {
        var orders = state.Orders.Select(open => open.Order).Where(order => order.Id > offset).ToList();
        return new Reply
        {
            Orders = { orders.Take(MachineSettings.PageSize) },
            NextOffset = orders.Count > MachineSettings.PageSize ? orders[MachineSettings.PageSize - 1].Id : 0,
        };
    }

    private static BagView View(AreaState state, AreaBag bag) =>
        new()
        {
            Id = bag.Id,
            Flight = bag.Facts.Flight,
            Stage = bag.Stage switch
            {
                Stage.Queued => BagStage.Queued,
                Stage.Unloading => BagStage.Unloading,
                _ => BagStage.Stored,
            },
            Area = state.Shape.Index,
            X = bag.X,
            Y = bag.Y,
        };
}
