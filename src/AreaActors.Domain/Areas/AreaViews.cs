using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Stage = AreaActors.Domain.Protocol.AreaBag.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Query.Types.Kind;

namespace AreaActors.Domain.Areas;

/// <summary>An area's answers to queries.</summary>
internal static class AreaViews
{
    public static Reply Answer(Draft draft, Func<IEnumerable<string>> waiting, Query query) =>
        query.Topic switch
        {
            Topic.Area => new Reply { Area = Summary(draft.State, Unreported(draft).Concat(waiting())) },
            Topic.Shuttles => Shuttles(draft.State, query.Offset),
            Topic.Orders => Orders(draft.State, query.Offset),
            Topic.Bag when draft.State.Bags.TryGetValue(query.Bag, out var bag) => new Reply { Bag = View(draft.State, bag) },
            _ => new Reply { Refusal = Reply.Types.Kind.NotFound, Reason = $"Area {draft.State.Shape.Id} has no such thing." },
        };

    private static AreaView Summary(AreaState state, IEnumerable<string> waiting) =>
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
            Waiting = { waiting.Take(MachineSettings.PageSize) },
        };

    private static IEnumerable<string> Unreported(Draft draft) =>
        from open in draft.State.Orders
        where open.Contradicted || draft.Overdue.Contains(open)
        let wanted = open.Contradicted ? "a report that fits it" : "the floor to report it over"
        let task = open.Order.Action switch
        {
            Order.Types.Kind.Load => $"to load bag {open.Order.Bag} at {open.Order.Port}",
            Order.Types.Kind.Unload => $"to unload bag {open.Order.Bag} at {open.Order.Port} for R{open.Order.Request}",
            _ => $"from {open.Order.From} to {open.Order.To}",
        }
        select $"Order {open.Order.Id} of area {draft.State.Shape.Id}, {task}, waits for {wanted}.";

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
