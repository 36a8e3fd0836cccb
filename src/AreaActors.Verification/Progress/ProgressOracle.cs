using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Verification.Progress;

/// <summary>Work that waits, and of which the oracle cannot say whether it could be done safely.</summary>
internal enum Undecided
{
    /// <summary>
    /// A bag could stand in, but the request's share is with an area that is away or an unload that is in doubt.
    /// </summary>
    PinnedShare,

    /// <summary>An input reaches a free storage cell only if orders that are never reported have left space for it.</summary>
    SpaceInDoubt,

    /// <summary>An owed bag heads the queue of a full store. It may pass through on the reserve, but need not.</summary>
    OwedInFullQueue,

    /// <summary>A bag of the flight could leave, but may be kept for another request that waits for its output or its turn.</summary>
    KeptForAnother,

    /// <summary>A bag on a cleared cell has a way to another area's space, but only round obstacles or damage.</summary>
    ClearingRoundDamage,
}

/// <summary>
/// Says what a damaged store could still do. A bag that is owed must leave if any sequence of moves through working areas takes
/// it to an open output. A queue must move if its input has a way to a free storage cell of an area with space. So must a
/// bag on a cleared cell.
/// </summary>
internal sealed class ProgressOracle
{
    private readonly Layout layout;
    private readonly UnfinishedWork work;
    private readonly LastingDamage damage;
    private readonly FloorPlan plan;
    private readonly HashSet<Cell> taken;
    private readonly HashSet<Cell> inDoubt;

    public ProgressOracle(Layout layout, UnfinishedWork work, LastingDamage damage)
    {
        (this.layout, this.work, this.damage, plan) = (layout, work, damage, new FloorPlan(layout));
        taken = [.. work.Bags.Where(bag => bag.HasEntered).Select(bag => bag.Cell)];
        inDoubt = [.. damage.InDoubt.SelectMany(cells => cells)];
        JudgeRequests();
        JudgeQueues();
        JudgeClearedCells();
    }

    /// <summary>One sentence for each piece of work that could be done.</summary>
    public List<string> Neglected { get; } = [];

    public HashSet<Undecided> Corners { get; } = [];

    private void JudgeRequests()
    {
        var ways = new Dictionary<string, WaysOut>();
        var canLeave = new Dictionary<(BagVisit, string), bool>();
        bool CanLeave(BagVisit bag, string output)
        {
            if (bag.HasEntered && !canLeave.ContainsKey((bag, output)))
            {
                ways.TryAdd(output, new WaysOut(plan, IsOpen, taken, OutputsFor(output)));
                canLeave[(bag, output)] = ways[output].CanLeave(bag.Cell);
            }

            return canLeave.GetValueOrDefault((bag, output));
        }

        foreach (var debt in work.Debts.Where(debt => debt.Opens <= damage.Time && HasItsTurn(debt)))
        {
            var decks = debt.Bags.Where(bag => CanLeave(bag, debt.Output)).GroupBy(bag => bag.Deck).ToList();
            if (decks.Count == 0)
            {
                continue;
            }

            if (decks.Find(bags => bags.Count() > SetAside(debt, bags.First()))?.First() is not { } bag)
            {
                Corners.Add(Undecided.KeptForAnother);
            }
            else if (debt.Owed > damage.Pinned.GetValueOrDefault(debt.Request))
            {
                Neglected.Add($"R{debt.Request} is still owed {debt.Owed}, though {bag} on {bag.Cell} has a way out.");
            }
            else
            {
                Corners.Add(Undecided.PinnedShare);
            }
        }
    }

    /// <summary>How many bags like this one the other requests may keep while they wait for an output or a turn.</summary>
    private int SetAside(OpenDebt debt, BagVisit bag) =>
        work
            .Debts.Where(other => other != debt && other.Bags.Contains(bag) && (other.Output + other.Sequence).Length > 0)
            .Sum(other => other.Owed);

    private IEnumerable<Cell> OutputsFor(string output) =>
        layout.Outputs.Where(port => output.Length == 0 || port.Id == output).Select(port => port.Cell);

    /// <summary>An unload in doubt may have left the floor, but the store must go on waiting for it.</summary>
    private bool HasItsTurn(OpenDebt debt) =>
        debt.Sequence.Length == 0
        || !(
            work.Debts.Any(other => other.Sequence == debt.Sequence && other.Request < debt.Request)
            || damage.SequencesInDoubt.Contains(debt.Sequence)
        );

    private void JudgeQueues()
    {
        foreach (var head in work.Queued.Where(bag => IsOpen(bag.Input!.Cell)).DistinctBy(bag => bag.Input))
        {
            var reached = plan.Reach([head.Input!.Cell], IsOpen).ToHashSet();
            var space = reached.Select(cell => layout.AreaAt(cell.X)).Distinct().Select(area => SpaceIn(area, reached)).ToList();
            if (space.Exists(area => area.Least > 0))
            {
                Neglected.Add($"Input {head.Input.Id} has a way to free storage, but {head} still waits there.");
            }
            else if (space.Exists(area => area.Most > 0))
            {
                Corners.Add(Undecided.SpaceInDoubt);
            }
            else if (
                work.Debts.Any(debt => debt.Bags.Contains(head)) && layout.Outputs.Any(output => reached.Contains(output.Cell))
            )
            {
                Corners.Add(Undecided.OwedInFullQueue);
            }
        }
    }

    private void JudgeClearedCells()
    {
        var owed = work.Debts.SelectMany(debt => debt.Bags).ToHashSet();
        foreach (var bag in work.OnClearedCells.Where(bag => IsOpen(bag.Cell) && !owed.Contains(bag)))
        {
            var (area, deck) = (layout.AreaAt(bag.Cell.X), layout.DecksOrWhole[layout.DeckAt(bag.Cell.X)]);
            var reached = plan.Reach([bag.Cell], IsOpen).ToHashSet();
            var inItsArea = plan.Reach([bag.Cell], cell => IsOpen(cell) && layout.AreaAt(cell.X) == area).ToHashSet();
            var areas = reached.Select(cell => layout.AreaAt(cell.X)).Distinct();
            var hasSpace = areas.Any(other => SpaceIn(other, reached).Least > 0);
            var isDeckWhole = reached.Count == (deck.ToX - deck.FromX + 1) * layout.Height;
            if (SpaceIn(area, inItsArea).Least > 0 || (hasSpace && isDeckWhole))
            {
                Neglected.Add($"{bag} stays on the cleared cell {bag.Cell}, though it has a way to free storage.");
            }
            else if (hasSpace)
            {
                Corners.Add(Undecided.ClearingRoundDamage);
            }
        }
    }

    /// <summary>
    /// The bags that an area can still take and keep its reserve, or 0 if no free storage cell of it is reached. A blocked cell
    /// that is free takes one off. Each order in doubt may have brought a bag, and may have left any of its cells empty.
    /// </summary>
    private (int Least, int Most) SpaceIn(int area, HashSet<Cell> reached)
    {
        var storage = CapacityCounter.StorageOf(layout, plan, area).FindAll(cell => !work.Cleared.Contains(cell));
        if (!storage.Exists(cell => reached.Contains(cell) && !taken.Contains(cell)))
        {
            return (0, 0);
        }

        bool IsHere(Cell cell) => layout.AreaAt(cell.X) == area;
        var most =
            storage.Count
            - layout.Reserve
            - taken.Count(IsHere)
            - storage.Count(cell => damage.Blocked.Contains(cell) && !taken.Contains(cell));
        return (most - damage.InDoubt.Count(cells => cells.Any(IsHere)) - storage.Count(inDoubt.Contains), most);
    }

    private bool IsOpen(Cell cell) =>
        !damage.Blocked.Contains(cell) && !inDoubt.Contains(cell) && !damage.AwayAreas.Contains(layout.AreaAt(cell.X));
}
