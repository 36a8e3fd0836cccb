using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Areas.Tasks;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Order.Types.Kind;
using Outcome = AreaActors.Domain.Protocol.Report.Types.Kind;

namespace AreaActors.Domain.Areas.Orders;

/// <summary>
/// Sorts the floor's reports into news, repeats and contradictions, and tells the coordinator what follows from them.
/// </summary>
internal sealed class FloorReports(Machine area, Draft draft, AreaPlanner planner, Outbox outbox, Switches switches)
{
    /// <summary>
    /// A cell is blocked after this many refusals in a row. Fewer may come from a block that the area had not heard of.
    /// </summary>
    private const int MostUnexplainedRefusals = 5;

    private readonly AreaState state = draft.State;
    private readonly Alarms alarms = new(draft, planner, switches);

    // For each bag, how many of its orders in a row the floor has refused for no known reason.
    private readonly Dictionary<string, int> refusals = [];

    /// <summary>
    /// Whether the report must be sent again later, because a correction may be about to end the report's order.
    /// </summary>
    public bool MustWait(Report report) => state.Stopping.Count > 0 && state.FindOrder(report.Order) is { Bag.IsStopped: true };

    /// <returns>Whether the report was news.</returns>
    public bool Take(Report report)
    {
        if (state.FindOrder(report.Order) is not { } open)
        {
            CheckLate(report);
            return false;
        }

        if (FindContradiction(open, report) is { } reason)
        {
            if (!open.Contradicted || open.ContradictedOn != report.Cell)
            {
                alarms.Contradicted(report, open.Order, reason);
            }

            return false;
        }

        if (report.IsFinal)
        {
            End(open, report);
            return true;
        }

        var isNews =
            report.Outcome == Outcome.Passed
                ? open.Order.From.StepsTo(report.Cell) > open.Passed
                : open.Order.Action == Action.Unload && !open.Started;
        if (isNews)
        {
            area.Record(new Event { Reported = report });
        }

        return isNews;
    }

    private void CheckLate(Report report)
    {
        if (report.Order < 1 || report.Order > LostOrders.HighestId)
        {
            if (!IsBlocked(report.Cell))
            {
                alarms.Contradicted(report, null, "no such order was released");
            }
        }
        else if (state.Endings.Of(report.Order) is { Outcome: RecentEndings.Withdrawn })
        {
            if (report.Outcome == Outcome.Finished)
            {
                alarms.Contradicted(report, null, "a person had ended that order");
            }
        }
        else if (report.IsFinal && state.Endings.Of(report.Order) is { } first && first != (report.Cell, report.Outcome))
        {
            alarms.Contradicted(report, null, $"it had reported that order over on {first.Cell}, as {first.Outcome}");
        }
    }

    private void End(OpenOrder open, Report report)
    {
        var order = open.Order;
        if (open.Bag is not null)
        {
            CountRefusals(order, report);
        }

        area.Record(new Event { Reported = report });
        if (report.Outcome == Outcome.Stalled)
        {
            // The alarm goes before the crossing's end, so that the receiver blocks the cell before it gets the bag.
            alarms.Stalled(order, report);
        }

        var isWhole = order.Action == Action.Move ? report.Cell == order.To : report.Outcome == Outcome.Finished;
        TellCoordinator(order, report, isWhole);
        if (outbox.Ended(order) || !isWhole || open.Bag is null or { Facts.Stop: not 0 })
        {
            draft.Drop(backOff: report.Outcome == Outcome.Refused);
        }
    }

    private void TellCoordinator(Order order, Report report, bool isWhole)
    {
        if (order.Action == Action.Move && !state.Shape.Grid.Contains(order.To))
        {
            planner.Sender.CrossingEnded(order, isWhole);
            draft.Reconsider();
        }
        else if (order.Action == Action.Unload)
        {
            var unloading = new Unloading
            {
                Bag = order.Bag,
                Request = order.Request,
                LeftMs = report.TimeMs,
                Output = order.Port,
            };
            draft.Tell(isWhole ? new Note { Delivered = unloading } : new Note { UnloadFailed = unloading });
            draft.Reconsider();
        }
        else if (isWhole && order.Action == Action.Load)
        {
            draft.Tell(new Note { Loaded = order.Bag });
            draft.Reconsider();
        }
    }

    private void CountRefusals(Order order, Report report)
    {
        if (report.Outcome != Outcome.Refused || order.Way.Any(state.IsOutOfUse))
        {
            _ = refusals.Count > 0 && refusals.Remove(order.Bag);
        }
        else if ((refusals[order.Bag] = refusals.GetValueOrDefault(order.Bag) + 1) == MostUnexplainedRefusals)
        {
            refusals.Remove(order.Bag);
            alarms.KeepsRefusing(order);
        }
    }

    private string? FindContradiction(OpenOrder open, Report report)
    {
        var order = open.Order;
        var driven = order.From.StepsTo(report.Cell);
        var mayNotHaveBegun = open.Bag is not null && driven == 0 && open.Passed == 0 && !open.Started;
        var fits = report.Outcome switch
        {
            Outcome.Finished => driven == order.Steps,
            Outcome.Started => true,
            Outcome.Passed => order.Action == Action.Move,
            Outcome.Stalled or Outcome.HeldBack when order.Action == Action.Move => driven >= open.Passed,
            Outcome.Stalled => open.Bag is not null,
            Outcome.Refused => mayNotHaveBegun,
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
        state.Bags.Values.Any(other => other.IsAtRest && other.X == cell.X && other.Y == cell.Y && other.Id != bag);

    private bool IsBlocked(Cell cell) =>
        state.Shape.Grid.Contains(cell) && state.Blocks.GetValueOrDefault(state.Shape.Grid.IndexOf(cell)) is { Wanted: true };
}
