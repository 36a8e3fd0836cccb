using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Reason = AreaActors.Domain.Protocol.HandOver.Types.Reason;

namespace AreaActors.Domain;

/// <summary>Plans the storage task: takes bags from the queues, finds each a place, and keeps the lanes free.</summary>
internal sealed class Intake(Area area, AreaPlanner planner, Strategy strategy, Crossings crossings)
{
    /// <summary>Rooms next door are asked for this far down a queue, so that hand-overs overlap.</summary>
    private const int Lookahead = 2;
    private const int FirstRetryMs = 2_000;
    private const int LongestRetryMs = 16_000;

    private static readonly Side[][] SidesByAttempt = [[Side.Left, Side.Right], [Side.Left], [Side.Right]];

    private readonly AreaState state = area.State;
    private readonly AreaPlan plan = area.Plan;
    private readonly Board board = area.Plan.Board;
    private readonly (int Refusals, long RetryAtMs)[] overflow = new (int, long)[area.State.Queues.Length];
    private Quote leftQuote = new();
    private Quote rightQuote = new();

    private int Reserve => state.Shape.Grid.StorageCells.Length - state.Shape.Capacity;

    public void Reset() => Array.Clear(overflow);

    public void ReadQuotes(Packet packet) => (leftQuote, rightQuote) = (packet.LeftQuote ?? leftQuote, packet.RightQuote ?? rightQuote);

    /// <summary>Stores whatever would be left standing on a lane, unless it waits for a room next door.</summary>
    public void ClearLanes()
    {
        foreach (var cell in state.Shape.Grid.LaneCells)
        {
            if (!board.IsFree(cell) && board.IsOpen(cell) && !crossings.IsAwaitedBy(state.BagOn(board[cell])) && strategy.TryPush(cell))
            {
                plan.Adopt();
            }
        }
    }

    public void LoadQueues()
    {
        for (var input = 0; input < state.Queues.Length; input++)
        {
            var queue = state.Queues[input];
            if (queue.Count == 0 || state.Blocks.ContainsKey(state.Shape.InputCells[input]))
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

            for (var place = 1; place < Math.Min(Lookahead, queue.Count) && (head.IsLoadPlanned || crossings.For(head) is not null); place++)
            {
                FindPlace(input, queue[place], plan.Space > (head.IsLoadPlanned ? 0 : 1));
            }
        }
    }

    /// <summary>Both sides are tried together, then each alone, and then all again after a wait that doubles.</summary>
    public void Refused(HandOver terms)
    {
        var input = Array.FindIndex(state.Queues, queue => queue.Take(Lookahead).Any(bag => bag.Id == terms.Bag));
        if (terms.Purpose == Reason.Overflow && input >= 0 && ++overflow[input].Refusals % SidesByAttempt.Length == 0)
        {
            var rounds = Math.Min(overflow[input].Refusals / SidesByAttempt.Length, 8);
            overflow[input].RetryAtMs = area.NowMs + Math.Min(FirstRetryMs << (rounds - 1), LongestRetryMs);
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

            var port = state.Shape.Inputs[input];
            var reason = state.Blocks.ContainsKey(state.Shape.InputCells[input]) ? $"its cell {port.Cell} is blocked"
                : crossings.For(head) is { Terms.Purpose: Reason.Balance } or { IsReady: true } ? null
                : plan.Space <= 0 ? $"area {state.Shape.Id} is full and no other has made room yet"
                : state.Blocks.Count > 0 && overflow[input].Refusals > 0 ? "blocked cells cut it off from every free storage cell"
                : null;
            if (reason is not null)
            {
                yield return $"{queue.Count} bags wait at input {port.Id}, {head.Id} first: {reason}.";
            }
        }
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
            var side = bag.IsSideChosen ? Side.Here : strategy.ChooseSide(input, bag.DueMs, leftQuote.FromRight, rightQuote.FromLeft);
            bag.IsSideChosen = true;
            if (side != Side.Here)
            {
                crossings.Want(new HandOver { Purpose = Reason.Balance }, bag, cell, [side]);
            }
        }
        else if (area.NowMs < overflow[input].RetryAtMs)
        {
            planner.WakeBy(overflow[input].RetryAtMs);
        }
        else
        {
            var attempt = overflow[input].Refusals % SidesByAttempt.Length;
            crossings.Want(new HandOver { Purpose = Reason.Overflow, Patient = attempt == 0 }, bag, cell, SidesByAttempt[attempt]);
        }
    }

    /// <summary>A bag is loaded only when it has a place to go, so that a full store leaves it in the queue and not on the input.</summary>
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

        // An area with no storage cell still lets one owed bag through at a time.
        var mayPass = bag.PassThrough && plan.Space + Math.Max(Reserve, 1) > 0;
        var hasPlace = (handOver is { IsReady: true } && crossings.TryPushOut(handOver, cell))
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
