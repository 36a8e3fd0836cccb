using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies;
using Reason = AreaActors.Domain.Protocol.HandOver.Types.Reason;

namespace AreaActors.Domain.Areas;

/// <summary>Plans the storage task: takes bags from the queues, finds each a place, and keeps the lanes free.</summary>
internal sealed class Intake(Area area, AreaPlanner planner, Strategy strategy, Crossings crossings)
{
    private const int FirstRetryMs = 2_000;
    private const int LongestRetryMs = 16_000;

    private static readonly Side[][] SidesByAttempt =
    [
        [Side.Left, Side.Right],
        [Side.Left],
        [Side.Right],
    ];

    private readonly AreaState state = area.State;
    private readonly AreaPlan plan = area.Plan;
    private readonly Board board = area.Plan.Board;

    // One for each input, and the last for the bags on lanes.
    private readonly (int Refusals, long RetryAtMs)[] overflow = new (int, long)[area.State.Queues.Length + 1];
    private readonly bool[] wasTaken = new bool[area.State.Queues.Length];
    private Quote leftQuote = new();
    private Quote rightQuote = new();

    public void Reset() => Array.Clear(overflow);

    public void ReadQuotes(Packet packet) =>
        (leftQuote, rightQuote) = (packet.LeftQuote ?? leftQuote, packet.RightQuote ?? rightQuote);

    /// <summary>Stores whatever would be left standing on a lane, unless it waits for a room next door.</summary>
    public void ClearLanes()
    {
        foreach (var cell in state.Shape.Grid.LaneCells)
        {
            if (
                !board.IsFree(cell)
                && board.IsOpen(cell)
                && !crossings.IsAwaitedBy(state.BagOn(board[cell]))
                && strategy.TryPush(cell)
            )
            {
                plan.Adopt();
            }
        }
    }

    /// <summary>Asks next door for a bag that is still on a lane because no free storage cell can be reached.</summary>
    public void SendOffWhatHasNoPlace()
    {
        foreach (var cell in state.Shape.Grid.LaneCells)
        {
            if (
                !board.IsFree(cell)
                && board.IsOpen(cell)
                && state.BagOn(board[cell]) is { Stage: AreaBag.Types.Kind.Stored } bag
                && crossings.For(bag) is null
                && !IsOwed(bag)
            )
            {
                AskForOverflow(state.Queues.Length, bag, cell);
            }
        }
    }

    public void CountQueues() => plan.Queued = state.Queues.Length == 0 ? 0 : state.Queues.Max(static queue => queue.Count);

    /// <summary>A later task may have moved the bag that kept a queue waiting. No report of that move would have it looked at again.</summary>
    public void WakeForFreedInputs()
    {
        for (var input = 0; input < wasTaken.Length; input++)
        {
            if (
                wasTaken[input]
                && state.Queues[input] is [{ IsLoadPlanned: false }, ..]
                && board.IsFree(state.Shape.InputCells[input])
            )
            {
                planner.WakeBy(area.NowMs + 1);
            }
        }
    }

    public void LoadQueues()
    {
        for (var input = 0; input < state.Queues.Length; input++)
        {
            var queue = state.Queues[input];
            wasTaken[input] = !board.IsFree(state.Shape.InputCells[input]);
            if (queue.Count == 0 || plan.OutOfUse.Contains(state.Shape.InputCells[input]) || StuckOn(input) is not null)
            {
                continue;
            }

            var head = queue[0];
            if (!head.IsLoadPlanned)
            {
                FindPlace(input, head, plan.Space > 0);
                if (!TryLoad(input, head) && board.IsFree(state.Shape.InputCells[input]))
                {
                    FindPlace(input, head, hasSpace: false);
                }
            }

            for (
                var place = 1;
                place < Math.Min(strategy.RoomsAhead, queue.Count) && (head.IsLoadPlanned || crossings.For(head) is not null);
                place++
            )
            {
                FindPlace(input, queue[place], plan.Space > (head.IsLoadPlanned ? 0 : 1));
            }
        }
    }

    /// <summary>Both sides are tried together, then each alone, and then all again after a wait that doubles.</summary>
    public void Refused(HandOver terms)
    {
        if (terms.Purpose != Reason.Overflow || terms.Parent != 0)
        {
            return;
        }

        var input = Array.FindIndex(state.Queues, queue => queue.Take(strategy.RoomsAhead).Any(bag => bag.Id == terms.Bag));
        var source = input >= 0 ? input : state.Queues.Length;
        if (++overflow[source].Refusals % SidesByAttempt.Length != 0)
        {
            return;
        }

        var rounds = Math.Min(overflow[source].Refusals / SidesByAttempt.Length, 8);
        overflow[source].RetryAtMs = area.NowMs + Math.Min(FirstRetryMs << (rounds - 1), LongestRetryMs);
        if (input >= 0 && state.Queues[input][0].Id == terms.Bag)
        {
            // The bags behind cannot use their rooms yet, and one may be the very room that the head needs.
            state
                .Queues[input]
                .Take(strategy.RoomsAhead)
                .Skip(1)
                .Select(crossings.For)
                .OfType<AreaHandOver>()
                .Where(behind => behind.IsReady)
                .ToList()
                .ForEach(crossings.GiveUp);
        }
    }

    public IEnumerable<string> Waiting()
    {
        for (var input = 0; input < state.Queues.Length; input++)
        {
            if (state.Queues[input] is not [{ IsLoadPlanned: false } head, ..] queue)
            {
                continue;
            }

            if (WhyWaiting(input, head) is { } reason)
            {
                yield return $"{queue.Count} bags wait at input {state.Shape.Inputs[input].Id}, {head.Id} first: {reason}.";
            }
        }
    }

    /// <summary>Null while the head of the queue only waits for a room that is on its way.</summary>
    private string? WhyWaiting(int input, AreaBag head)
    {
        if (state.Blocks.ContainsKey(state.Shape.InputCells[input]))
        {
            return $"its cell {state.Shape.Inputs[input].Cell} is blocked";
        }

        if (plan.OutOfUse.Contains(state.Shape.InputCells[input]))
        {
            return "its cell is on the way of an order that the floor has not reported over";
        }

        if (StuckOn(input) is { } stuck)
        {
            return $"bag {stuck.Id} stands on it, and no free storage cell can be reached from there";
        }

        var handOver = crossings.For(head);
        if (handOver is { Terms.Purpose: Reason.Balance } or { IsReady: true })
        {
            return null;
        }

        if (plan.Space <= 0)
        {
            return $"area {state.Shape.Id} is full and no other has made room yet";
        }

        return overflow[input].Refusals > 0 || handOver is not null ? "it is cut off from every free storage cell" : null;
    }

    /// <summary>Asks for a room next door if the bag needs one, or if the strategy likes it better there.</summary>
    private void FindPlace(int input, AreaBag bag, bool hasSpace)
    {
        if (crossings.For(bag) is not null)
        {
            return;
        }

        var cell = state.Shape.InputCells[input];
        if (hasSpace)
        {
            var (left, right) = (
                new Neighbour(leftQuote.FromRight, bag.Facts.MoreLeft),
                new Neighbour(rightQuote.FromLeft, bag.Facts.MoreRight)
            );
            var side = bag.IsSideChosen ? Side.Here : strategy.ChooseSide(input, left, right);
            bag.IsSideChosen = true;
            if (side != Side.Here)
            {
                crossings.Want(new HandOver { Purpose = Reason.Balance }, bag, cell, [side]);
            }
        }
        else
        {
            AskForOverflow(input, bag, cell);
        }
    }

    private void AskForOverflow(int source, AreaBag bag, int cell)
    {
        if (area.NowMs < overflow[source].RetryAtMs)
        {
            planner.WakeBy(overflow[source].RetryAtMs);
            return;
        }

        var attempt = overflow[source].Refusals % SidesByAttempt.Length;
        crossings.Want(new HandOver { Purpose = Reason.Overflow, Patient = attempt == 0 }, bag, cell, SidesByAttempt[attempt]);
    }

    /// <summary>The bag that the plan leaves on an input for want of a place.</summary>
    private AreaBag? StuckOn(int input)
    {
        var cell = state.Shape.InputCells[input];
        if (board.IsFree(cell))
        {
            return null;
        }

        var bag = state.BagOn(board[cell]);
        return crossings.IsAwaitedBy(bag) ? null : bag;
    }

    private bool IsOwed(AreaBag bag) =>
        state.Shares.Exists(share => share.Flight == bag.Facts.Flight && Deliveries.Serves(bag, share));

    /// <summary>
    /// A bag is loaded only when it has a place to go, so that a full store leaves it in the queue and not on the input.
    /// </summary>
    private bool TryLoad(int input, AreaBag bag)
    {
        var cell = state.Shape.InputCells[input];
        if (!board.IsFree(cell) || !board.IsOpen(cell))
        {
            return false;
        }

        board[cell] = bag.Shuttle;
        plan.SetDue(bag.Shuttle, bag.DueMs);
        var handOver = crossings.For(bag);

        // The reserve is used only if no unloading is about to make space. An area with no storage cell lets one bag through at a
        // time.
        var mayPass =
            bag.PassThrough && plan.Space + Math.Max(state.Shape.Reserve, 1) > 0 && !plan.Unloads.AsSpan().ContainsAnyExcept(0);
        var hasPlace =
            (handOver is { IsReady: true } && crossings.TryPushOut(handOver, cell))
            || (handOver is { IsReady: false, Terms.Purpose: Reason.Balance } && plan.Space > 0)
            || ((plan.Space > 0 || mayPass) && strategy.TryPush(cell))
            || (mayPass && plan.StepsToOutput[cell] != Board.Unreachable);
        if (!hasPlace)
        {
            board[cell] = Board.NoShuttle;
            return false;
        }

        plan.Load(bag.Shuttle, cell);
        plan.Space--;
        bag.IsLoadPlanned = true;
        overflow[input] = default;
        return true;
    }
}
