using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Planning.Moves;
using Kind = AreaActors.Domain.Protocol.JointStep.Types.Kind;

namespace AreaActors.Domain.Tests;

/// <summary>Wanted bags cross borders at an output's pace, and only to get nearer.</summary>
public sealed class BorderTests
{
    private static readonly string Storage = new('.', 14);

    /// <summary>Three areas of 14 by 8 cells, with one lane.</summary>
    private static Layout Hall =>
        Pictures.Draw([.. Enumerable.Repeat($"{Storage}|{Storage}|{Storage}", 7), "I=====O=======|======O=======|======O======="]);

    [Theory]
    [InlineData(StrategyKind.Lean)]
    [InlineData(StrategyKind.Paper)]
    public void Bags_from_two_areas_away_keep_an_output_busy(StrategyKind strategy)
    {
        using var store = new Store(Hall, strategy);
        Put(store, "F", fromX: 3, toX: 12, rows: 2);

        Ask(store, "F", "O3");
        store.AssertSound();

        var gapSeconds = (store.Leaves[^1].TimeMs - store.Leaves[0].TimeMs) / 1000.0 / 19;
        Assert.InRange(gapSeconds, 0, 1.1 * new Pace(Hall).OutputSeconds);
        Assert.Equal(2 * 20, Crossings(store));
    }

    [Fact]
    public void Bags_that_meet_on_one_lane_pass_each_other_without_a_long_wait()
    {
        using var store = new Store(Hall, StrategyKind.Lean);
        Put(store, "rightward", fromX: 5, toX: 12, rows: 1);
        Put(store, "leftward", fromX: 17, toX: 24, rows: 1);
        var askedMs = store.World.NowMs;

        Ask(store, "rightward", "O2");
        Ask(store, "leftward", "O1");
        store.AssertSound();

        Assert.InRange(store.Leaves[^1].TimeMs - askedMs, 0, store.Areas.First().Draft.Waits.PatienceMs);
        Assert.Equal(16, Crossings(store));
    }

    [Fact]
    public void The_bags_of_an_area_whose_output_is_blocked_leave_by_the_nearer_neighbour()
    {
        using var store = new Store(Hall, StrategyKind.Lean);
        store.Adopt("left", new Cell(17, 3));
        store.Adopt("right", new Cell(26, 3));
        store.Block(new Cell(21, 1));

        store.Request();
        store.AssertSound();

        Assert.Equal([("left", "O1"), ("right", "O3")], store.Leaves.Select(leave => (leave.Bag, leave.Port)).Order());
    }

    [Fact]
    public void No_bag_sets_off_toward_an_output_that_is_cut_off_farther_on()
    {
        using var store = new Store(Hall, StrategyKind.Lean);
        store.Adopt("b", new Cell(3, 3));
        store.Block(Enumerable.Range(1, 8).Select(y => new Cell(31, y)));

        store.Fetch("b", "O3");
        store.Rest();

        Assert.DoesNotContain(store.World.Trace, record => record.Kind == TraceKind.Move);
        Assert.Equal(["Bag b on (3,3) is owed to R1, but it is cut off from output O3."], store.Waiting);
        store.Unblock(new Cell(31, 5));
        store.AssertSound();
    }

    [Fact]
    public void A_way_may_lead_out_of_an_area_and_back_without_a_joint_plan()
    {
        using var store = new Store(Hall, StrategyKind.Lean);
        store.Adopt("b", new Cell(3, 7));
        store.Block(Enumerable.Range(1, 14).Select(x => new Cell(x, 4)));

        store.Fetch("b", "O1");
        store.AssertSound();

        Assert.Equal(2, Crossings(store));
        Assert.DoesNotContain(store.Events, happened => happened.Told?.Note.JointStep is not null);
    }

    [Fact]
    public void A_border_that_was_closed_is_used_again_once_the_cause_has_gone()
    {
        using var store = new Store(Hall, StrategyKind.Lean);
        store.Adopt("near", new Cell(17, 3));
        store.Adopt("far", new Cell(3, 3));
        store.Pause("A3");
        var first = Ask(store, "F", "O3", count: 1);
        store.Rest();
        store.Cancel(first);
        store.Resume("A3");

        Ask(store, "F", "O3", count: 1);
        store.AssertSound();

        Assert.Equal(["near"], store.Leaves.Select(leave => leave.Bag));
        Assert.Equal(1, Crossings(store));
    }

    [Fact]
    public void A_road_that_is_longer_than_the_free_cells_is_cleared_in_legs()
    {
        var row = new string('.', 30);
        using var store = new Store(Pictures.Draw($"..|{row}|..", $"..|{row}|..", $"..|{row}|..", $"OI|O{row[1..]}|.O"), StrategyKind.Lean);
        var cells = Enumerable.Range(0, 30 * 4).Select(place => new Cell(3 + (place / 4), 1 + (place % 4))).Skip(4).ToList();
        cells.ForEach(cell => store.Adopt($"{cell}", cell, "in the way"));
        store.Adopt("b", new Cell(1, 2));

        store.Fetch("b", "O3");
        store.AssertSound();

        Assert.DoesNotContain(store.Events, happened => happened.Told?.Note.JointStep is not null);
        Assert.InRange(store.Areas.Sum(area => area.State.Steps), 33, 33 * 7);
    }

    [Fact]
    public void A_shut_in_bag_reaches_an_output_that_is_many_areas_away()
    {
        using var store = ShutInFarFromItsOutput();

        store.AssertSound();

        Assert.Equal([("at3", "O22")], store.Leaves.Select(leave => (leave.Bag, leave.Port)));
    }

    [Fact]
    public void A_joint_plan_rests_while_an_area_on_its_way_is_paused()
    {
        using var store = ShutInFarFromItsOutput();

        store.Pause("A15");
        store.Rest();

        Assert.InRange(store.Events.Count(happened => happened.Told?.Note.JointStep?.Action == Kind.StandStill), 1, 20);
        store.Resume("A15");
        store.AssertSound();
    }

    [Fact]
    public void Deliveries_on_another_deck_do_not_send_a_bag_back_to_its_dead_end()
    {
        using var store = new Store(Pictures.Draw("....!....", "....!....", "O==I!I==O"), StrategyKind.Lean);
        store.Adopt("stuck", new Cell(1, 3));
        store.Block(new Cell(1, 3));
        store.Fetch("stuck");

        store.Fill(4, "G", "I2");
        store.Request("G");
        store.Block(new Cell(8, 3));
        store.Rest();

        Assert.Equal(4, store.Leaves.Count);
        Assert.Single(store.Events, happened => happened.Told?.Note.Share is { Bag: "stuck" });
    }

    /// <summary>A store whose joint plan for the bag has begun.</summary>
    private static Store ShutInFarFromItsOutput()
    {
        var (top, lane) = (string.Concat(Enumerable.Repeat("|...", 20)), string.Concat(Enumerable.Repeat("|=O=", 20)));
        var store = new Store(Pictures.Draw($"....|...{top}", $"=OI=|IO={lane}"), StrategyKind.Lean);
        Array.ForEach([1, 2, 3, 5, 6], x => store.Adopt($"at{x}", new Cell(x, 2)));
        store.Block(new(6, 1), new(2, 1));
        store.Fetch("at3", "O22");
        store.RunUntil(() => store.Events.Any(happened => happened.Told?.Note.JointStep?.Action == Kind.Run));
        return store;
    }

    private static void Put(Store store, string flight, int fromX, int toX, int rows)
    {
        foreach (var cell in Enumerable.Range(fromX, toX - fromX + 1).SelectMany(x => Enumerable.Range(2, rows), (x, y) => new Cell(x, y)))
        {
            store.Adopt($"{cell}", cell, flight);
        }
    }

    private static long Ask(Store store, string flight, string output, int? count = null) =>
        store.Call(new WorkloadRow(0, RowKind.Request) { Flight = flight, Output = output, Count = count }.ToCommand()).Request.Id;

    private static int Crossings(Store store) =>
        store.World.Trace.Count(move =>
            move.Kind == TraceKind.Move && store.World.Layout.AreaAt(move.From.X) != store.World.Layout.AreaAt(move.To.X)
        );
}
