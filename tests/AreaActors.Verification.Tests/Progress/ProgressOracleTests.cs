using AreaActors.Planning;
using AreaActors.Verification.Judging;
using AreaActors.Verification.Progress;

namespace AreaActors.Verification.Tests;

public sealed class ProgressOracleTests
{
    // Two areas of three columns and three rows, the bottom one a lane. Each stores four bags.
    private static readonly Layout Store = Layout.Parse(
        """
        {"width": 6, "height": 3, "lanes": {"rows": [1]},
         "areas": [{"id": "A1", "fromX": 1, "toX": 3}, {"id": "A2", "fromX": 4, "toX": 6}],
         "inputs": [{"id": "I1", "x": 1, "y": 1}], "outputs": [{"id": "O1", "x": 2, "y": 1}, {"id": "O2", "x": 5, "y": 1}]}
        """,
        "store"
    );

    [Fact]
    public void A_way_out_is_found_exactly_where_trying_every_move_finds_one()
    {
        var random = new Random(3);
        var (plan, output, answers) = (new FloorPlan(Store), Store.Outputs[0].Cell, new List<bool>());
        for (var round = 0; round < 400; round++)
        {
            var open = Enumerable
                .Range(0, 12)
                .Select(plan.CellAt)
                .Where(cell => cell == output || random.Next(4) > 0)
                .ToHashSet();
            var bag = open.ElementAt(random.Next(open.Count));
            var free = open.Where(cell => cell != bag).OrderBy(_ => random.Next()).Take(random.Next(4)).ToHashSet();

            answers.Add(new WaysOut(plan, open.Contains, open.Except(free).ToHashSet(), [output]).CanLeave(bag));

            Assert.Equal(TryEveryMove(plan, open, bag, free, output), answers[^1]);
        }

        Assert.InRange(answers.Count(found => found), 100, 300);
    }

    [Fact]
    public void An_owed_bag_must_leave_unless_its_way_is_shut_or_its_share_is_pinned()
    {
        var bag = Stored(new Cell(1, 3));
        var work = new UnfinishedWork([], [bag], [new OpenDebt(7, 1, [bag])]);
        var firstOutputBlocked = new LastingDamage { Blocked = new HashSet<Cell> { new(2, 1) } };

        Assert.Contains("R7", Assert.Single(new ProgressOracle(Store, work, firstOutputBlocked).Neglected));
        Assert.Empty(new ProgressOracle(Store, work, firstOutputBlocked with { AwayAreas = new HashSet<int> { 1 } }).Neglected);
        Assert.Empty(
            new ProgressOracle(
                Store,
                work,
                firstOutputBlocked with
                {
                    InDoubt =
                    [
                        [new Cell(5, 1)],
                    ],
                }
            ).Neglected
        );
        var pinned = new ProgressOracle(Store, work, new LastingDamage { Pinned = new Dictionary<long, int> { [7] = 1 } });
        Assert.Empty(pinned.Neglected);
        Assert.Equal([Undecided.PinnedShare], pinned.Corners);
    }

    [Fact]
    public void A_queue_must_move_while_an_area_that_it_reaches_has_space()
    {
        BagVisit[] full = [.. new Cell[] { new(1, 2), new(2, 2), new(3, 2), new(1, 3) }.Select(Stored)];
        var work = new UnfinishedWork([], [.. full, new BagVisit("queued", 0, Store.Inputs[0])], []);
        LastingDamage Blocking(params Cell[] cells) => new() { Blocked = cells.ToHashSet() };

        Assert.Contains(
            "I1",
            Assert.Single(new ProgressOracle(Store, work, Blocking(new(4, 3), new(5, 3), new(6, 3))).Neglected)
        );
        Assert.Empty(new ProgressOracle(Store, work, Blocking(new(4, 3), new(5, 3), new(6, 3), new(6, 2))).Neglected);
        Assert.Empty(new ProgressOracle(Store, work, Blocking(new(4, 1), new(4, 2), new(4, 3))).Neglected);
    }

    [Fact]
    public void A_bag_must_leave_a_cleared_cell_while_there_is_a_place_beyond_the_reserves()
    {
        var work = new UnfinishedWork([], [Stored(new Cell(1, 3))], []);
        ProgressOracle Clearing(int columns, params Cell[] blocked) =>
            new(
                Store,
                work with { Cleared = Enumerable.Range(0, 3 * columns).Select(new FloorPlan(Store).CellAt).ToHashSet() },
                new LastingDamage { Blocked = blocked.ToHashSet() }
            );

        Assert.Contains("cleared cell (1,3)", Assert.Single(Clearing(columns: 1).Neglected));
        Assert.Single(Clearing(columns: 4).Neglected);
        Assert.Empty(Clearing(columns: 5).Neglected);
        Assert.Equal([Undecided.ClearingRoundDamage], Clearing(columns: 3, new Cell(3, 1)).Corners);
    }

    private static BagVisit Stored(Cell cell) => new($"on {cell}", 0, Store.Inputs[0]) { Entered = 0, Cell = cell };

    private static bool TryEveryMove(FloorPlan plan, HashSet<Cell> open, Cell bag, HashSet<Cell> free, Cell output)
    {
        int Bit(Cell cell) => 1 << plan.IndexOf(cell);
        var seen = new HashSet<(Cell Bag, int Free)> { (bag, free.Sum(Bit)) };
        var positions = new Queue<(Cell Bag, int Free)>(seen);
        while (positions.TryDequeue(out var at) && at.Bag != output)
        {
            var moves =
                from to in open
                where (at.Free & Bit(to)) != 0
                from shuttle in plan.Around(to)
                where open.Contains(shuttle) && (at.Free & Bit(shuttle)) == 0
                select (shuttle == at.Bag ? to : at.Bag, at.Free ^ Bit(to) ^ Bit(shuttle));
            moves.Where(seen.Add).ToList().ForEach(positions.Enqueue);
        }

        return seen.Any(position => position.Bag == output);
    }
}
