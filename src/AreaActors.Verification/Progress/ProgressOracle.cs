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
}

/// <summary>
/// Says what a damaged store could still do. A bag that is owed must leave if any sequence of moves through working areas takes
/// it to an open output. A queue must move if its input has a way to a free storage cell of an area with space.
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
    }

    /// <summary>One sentence for each piece of work that could be done.</summary>
    public List<string> Neglected { get; } = [];

    public HashSet<Undecided> Corners { get; } = [];

    private void JudgeRequests()
    {
        var ways = new WaysOut(plan, IsOpen, taken, layout.Outputs.Select(output => output.Cell));
        var canLeave = new Dictionary<BagVisit, bool>();
        bool CanLeave(BagVisit bag) =>
            bag.HasEntered && (canLeave.TryGetValue(bag, out var known) ? known : canLeave[bag] = ways.CanLeave(bag.Cell));

        foreach (var debt in work.Debts)
        {
            if (debt.Bags.FirstOrDefault(CanLeave) is not { } bag)
            {
                continue;
            }

            if (debt.Owed > damage.Pinned.GetValueOrDefault(debt.Request))
            {
                Neglected.Add($"R{debt.Request} is still owed {debt.Owed}, though {bag} on {bag.Cell} has a way out.");
            }
            else
            {
                Corners.Add(Undecided.PinnedShare);
            }
        }
    }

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

    /// <summary>
    /// The bags that an area can still take and keep its reserve, or 0 if no free storage cell of it is reached. A blocked cell
    /// that is free takes one off. Each order in doubt may have brought a bag, and may have left any of its cells empty.
    /// </summary>
    private (int Least, int Most) SpaceIn(int area, HashSet<Cell> reached)
    {
        var storage = CapacityCounter.StorageOf(layout, plan, area);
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
