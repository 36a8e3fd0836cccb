using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Order.Types.Kind;
using Outcome = AreaActors.Domain.Protocol.Report.Types.Kind;

namespace AreaActors.Domain;

/// <summary>Sorts the floor's reports into news, repeats and contradictions, and tells the coordinator what follows from them.</summary>
internal sealed class ReportDesk(Area area, AreaPlanner planner)
{
    private readonly AreaState state = area.State;

    /// <returns>Whether the report was news.</returns>
    public bool Take(Report report)
    {
        if (state.FindOrder(report.Order) is not { } open)
        {
            var neverReleased = report.Order < 1 || report.Order > state.LastOrder;
            if (neverReleased && !IsBlocked(report.Cell))
            {
                Contradict(report, null, "no such order was released");
            }

            return false;
        }

        if (FindContradiction(open, report) is { } reason)
        {
            if (!open.Contradicted)
            {
                Contradict(report, open.Order, reason);
            }

            return false;
        }

        var isNews = report.IsFinal
            || (report.Outcome == Outcome.Passed && open.Order.From.StepsTo(report.Cell) > open.Passed)
            || (report.Outcome == Outcome.Started && open.Order.Action == Action.Unload && !open.Started);
        if (isNews)
        {
            area.Record(new Event { Reported = report });
        }

        if (report.IsFinal)
        {
            FollowUp(open.Order, report);
        }

        return isNews;
    }

    private void FollowUp(Order order, Report report)
    {
        var isWhole = report.Outcome != Outcome.Refused && report.Cell == order.To;
        if (order.Action == Action.Move && !state.Shape.Grid.Contains(order.To))
        {
            var stage = new HandOverStage { Id = state.Outgoing.Find(handOver => handOver.Room == order.To)!.Id, Bag = order.Bag };
            area.Tell(isWhole ? new Note { Crossed = stage } : new Note { RoomUnused = stage });
            planner.Reconsider();
        }
        else if (isWhole && order.Action is Action.Load or Action.Unload)
        {
            area.Tell(order.Action == Action.Load
                ? new Note { Loaded = order.Bag }
                : new Note { Delivered = new Unloading { Bag = order.Bag, Request = order.Request, LeftMs = report.TimeMs } });
            planner.Reconsider();
        }

        if (report.Outcome == Outcome.Stalled && state.Shape.Grid.Contains(report.Cell))
        {
            var text = $"The shuttle of bag {order.Bag} stalled on {report.Cell}. That cell is blocked: unblock it once the shuttle can move.";
            area.Tell(new Note { Alarm = new Alarm { Cause = Alarm.Types.Kind.Stall, X = report.X, Y = report.Y, Bag = order.Bag, Text = text } });
        }

        if (!isWhole || report.Outcome == Outcome.Stalled || order.Action is Action.Block or Action.Unblock)
        {
            planner.DropPlan(backOff: report.Outcome == Outcome.Refused);
        }
    }

    private string? FindContradiction(OpenOrder open, Report report)
    {
        var order = open.Order;
        var driven = order.From.StepsTo(report.Cell);
        var fits = report.Outcome switch
        {
            Outcome.Finished => driven == order.Steps,
            Outcome.Started => true,
            Outcome.Passed => order.Action == Action.Move,
            Outcome.Stalled or Outcome.HeldBack => order.Action == Action.Move && driven >= open.Passed,
            Outcome.Refused => order.Bag.Length > 0 && driven == 0 && open.Passed == 0 && !open.Started,
            _ => false,
        };
        if (driven > order.Steps || order.From.Toward(order.To, driven) != report.Cell)
        {
            return "that cell is not on its way";
        }

        if (!fits)
        {
            return "that does not fit the order and its earlier reports";
        }

        if (report.TimeMs < report.StartedMs)
        {
            return "it is dated before the order began";
        }

        var mayHaveStoppedShort = report.IsFinal && (open.Disturbed || driven < order.Steps);
        return mayHaveStoppedShort && IsTakenByAnother(report.Cell, order.Bag) ? "another shuttle stands there" : null;
    }

    private bool IsTakenByAnother(Cell cell, string bag) =>
        state.Bags.Values.Any(other => other.Order is null && other.X == cell.X && other.Y == cell.Y && other.Id != bag);

    private bool IsBlocked(Cell cell) =>
        state.Shape.Grid.Contains(cell) && state.Blocks.GetValueOrDefault(state.Shape.Grid.IndexOf(cell)) is { Wanted: true };

    private void Contradict(Report report, Order? order, string reason)
    {
        var remedy = order is null
            ? "That cell is blocked if it is in this area: check it, and unblock it."
            : $"That cell and those from {order.From} to {order.To} are blocked: check them, report how the order really ended, and unblock them.";
        area.Tell(new Note
        {
            Alarm = new Alarm
            {
                Cause = Alarm.Types.Kind.Contradiction,
                X = report.X,
                Y = report.Y,
                Bag = order?.Bag ?? "",
                Order = order?.Id ?? 0,
                Text = $"The floor reported order {report.Order} of area {state.Shape.Id} as {report.Outcome} on {report.Cell}, but {reason}. {remedy}",
            },
        });
        planner.DropPlan();
    }
}
