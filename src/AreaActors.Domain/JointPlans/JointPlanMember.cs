using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.HandOvers;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Strategies;
using Kind = AreaActors.Domain.Protocol.JointStep.Types.Kind;

namespace AreaActors.Domain.JointPlans;

/// <summary>
/// An area's part in a joint plan. While it stands still it plans nothing but its legs. A restart, a dropped plan during a leg
/// and a silent coordinator each end its part.
/// </summary>
internal sealed class JointPlanMember(Draft draft, Sender sender, Receiver receiver) : IHandOverReason
{
    /// <summary>A larger area takes no part, since its picture would not fit a network frame.</summary>
    private const int MostCells = 50_000;

    private readonly AreaState state = draft.State;
    private readonly Board board = draft.Plan.Board;
    private readonly Grid grid = draft.State.Shape.Grid;
    private JointStep leg = new();
    private JointStep? look;
    private IList<string> askedAbout = [];
    private Stage stage;
    private long plan;
    private long lookedFor;
    private long leaveAtMs;
    private int dropsBeforeLeg;

    private enum Stage
    {
        Free,
        ComingToRest,
        Still,
        LegToPlan,
        DrivingLeg,
    }

    public bool StandsStill => stage != Stage.Free;

    public bool Covers(HandOverReason reason) => reason == HandOverReason.JointPlan;

    public void Hear(JointStep step)
    {
        if (step.Action == Kind.Look)
        {
            (look, lookedFor) = (step, step.Plan);
        }
        else if (step.Action == Kind.StandStill)
        {
            (stage, plan, askedAbout, lookedFor) = (Stage.ComingToRest, step.Plan, step.Bags, 0);
            draft.Drop();
        }
        else if (step.Plan == lookedFor)
        {
            // The coordinator only checks that the area has not forgotten the look.
            return;
        }
        else if (step.Plan != plan || stage == Stage.Free)
        {
            Refuse(step);
        }
        else if (step.Action == Kind.Run)
        {
            (stage, leg) = (Stage.LegToPlan, step);
        }
        else if (step.Action == Kind.End)
        {
            Leave();
        }

        leaveAtMs = step.Plan == plan ? draft.NowMs + draft.Waits.StillWithoutWordMs : leaveAtMs;
    }

    /// <summary>Answers a step that the area has no part in.</summary>
    private void Refuse(JointStep step)
    {
        if (step.Action != Kind.End)
        {
            Answer(step.Plan, null);
        }
    }

    /// <summary>Takes the place of the planner's own phases while the area stands still.</summary>
    public void PlanRound()
    {
        receiver.MakeRoomsForJointPlanOnly();
        if (stage == Stage.ComingToRest)
        {
            sender.GiveUpAllButReleased();
        }

        if (
            draft.NowMs >= leaveAtMs
            || (stage == Stage.DrivingLeg && draft.Drops != dropsBeforeLeg)
            || (stage == Stage.LegToPlan && !TryPlanLeg())
        )
        {
            BreakOff();
        }

        sender.PlanCrossings(this);
        draft.WakeBy(StandsStill ? leaveAtMs : draft.NowMs + 1);
    }

    /// <summary>
    /// Answers a look once the plan is up to date, and any other step once the floor has done all that is planned.
    /// </summary>
    public void Answer()
    {
        if (look is not null && !draft.IsStale)
        {
            Answer(look.Plan, Picture(look.Bags));
            look = null;
        }

        if (stage is not (Stage.ComingToRest or Stage.DrivingLeg) || draft.IsStale || !IsAtRest())
        {
            return;
        }

        var answer = new JointAnswer { Plan = plan, Picture = stage == Stage.ComingToRest ? Picture(askedAbout) : null };
        stage = Stage.Still;
        draft.Tell(new Note { JointAnswer = answer });
    }

    public void BreakOff()
    {
        if (look is not null)
        {
            Answer(look.Plan, null);
            look = null;
        }

        if (StandsStill)
        {
            Answer(plan, null);
            Leave();
        }
    }

    public CrossingPlan PlanCrossing(OutgoingHandOver handOver)
    {
        if (stage != Stage.DrivingLeg)
        {
            return CrossingPlan.Abandoned;
        }

        var from = grid.IndexOf(new Cell(leg.Steps[^4], leg.Steps[^3]));
        return handOver.Stage == SenderStage.Asked ? CrossingPlan.NotYet
            : sender.TryCross(handOver, door => board.TryStep(from, door)) ? CrossingPlan.Planned
            : CrossingPlan.Abandoned;
    }

    public void Failed(HandOver terms, DeadEnd.Types.Kind cause)
    {
        if (stage == Stage.DrivingLeg)
        {
            BreakOff();
        }
    }

    private void Leave()
    {
        stage = Stage.Free;
        draft.Drop();
    }

    private bool IsAtRest() =>
        draft.Plan.Actions.Due.Count == 0
        && state.Orders.TrueForAll(draft.Overdue.Contains)
        && state.HandOvers.Outgoing.TrueForAll(sender.IsOverdue)
        && !draft.Rooms.AreInUse;

    /// <summary>False if the board is not as the coordinator pictured it.</summary>
    private bool TryPlanLeg()
    {
        (stage, dropsBeforeLeg) = (Stage.DrivingLeg, draft.Drops);
        if (leg.Input.Length > 0)
        {
            return TryPlanLoad(state.Shape.Inputs.Index().First(input => input.Item.Id == leg.Input).Index);
        }

        foreach (var step in leg.Steps.Chunk(4))
        {
            var (from, to) = (grid.IndexOf(new Cell(step[0], step[1])), new Cell(step[2], step[3]));
            if (!grid.Contains(to) && !board.IsFree(from))
            {
                var side = to.X < grid.FromX ? Side.Left : Side.Right;
                var terms = HandOver.For(HandOverReason.JointPlan);
                sender.Ask(terms, state.BagOn(board[from]), from, [side], door => door == grid.IndexOf(to));
            }
            else if (!board.TryStep(from, grid.IndexOf(to)))
            {
                board.UndoTo(0);
                return false;
            }
        }

        draft.Plan.Adopt();
        return true;
    }

    private bool TryPlanLoad(int input)
    {
        var cell = state.Shape.InputCells[input];
        if (state.Queues[input] is not [{ Facts.Stop: 0 } head, ..] || !board.IsOpen(cell) || !board.IsFree(cell))
        {
            return false;
        }

        board[cell] = head.Shuttle;
        draft.Plan.SetDue(head.Shuttle, head.DueMs);
        draft.Plan.Load(head.Shuttle, cell);
        draft.Of(head).IsLoadPlanned = true;
        return true;
    }

    private AreaPicture? Picture(IList<string> bags)
    {
        var cells = new byte[(grid.ToX - grid.FromX + 1) * grid.Height];
        if (cells.Length > MostCells)
        {
            return null;
        }

        var outOfUse = draft.Plan.OutOfUse.ToHashSet();
        for (var (y, at) = (1, 0); y <= grid.Height; y++)
        {
            for (var cell = grid.IndexOf(new Cell(grid.FromX, y)); grid.Contains(grid.CellAt(cell)); cell++)
            {
                cells[at++] =
                    grid.IsWall(cell) || outOfUse.Contains(cell) ? JointSearch.Closed
                    : board.IsFree(cell) ? JointSearch.Free
                    : JointSearch.Taken;
            }
        }

        var standing = bags.Select(id => (Id: id, Cell: state.Bags.TryGetValue(id, out var bag) ? draft.CellOf(bag) : 0))
            .Where(bag => bag.Cell > 0 && !outOfUse.Contains(bag.Cell))
            .Select(bag => (bag.Id, Cell: grid.CellAt(bag.Cell)))
            .ToList();
        var stuckInputs = state.Shape.Inputs.Where(
            (_, input) =>
                state.Queues[input] is [var head, ..]
                && !draft.Of(head).IsLoadPlanned
                && !outOfUse.Contains(state.Shape.InputCells[input])
        );
        return new AreaPicture
        {
            Cells = Google.Protobuf.ByteString.CopyFrom(cells),
            Space = draft.Plan.Space,
            Bags = { standing.Select(bag => bag.Id) },
            CutOff = { standing.SelectMany(bag => new[] { bag.Cell.X, bag.Cell.Y }) },
            StuckInputs = { stuckInputs.Select(input => input.Id).Take(MachineSettings.PageSize) },
        };
    }

    private void Answer(long answered, AreaPicture? picture) =>
        draft.Tell(
            new Note
            {
                JointAnswer = new JointAnswer
                {
                    Plan = answered,
                    Failed = picture is null,
                    Picture = picture,
                },
            }
        );
}
