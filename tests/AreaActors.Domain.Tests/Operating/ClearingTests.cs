using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Tests;

public sealed class ClearingTests
{
    private static readonly Cell[] Corridor = [new(2, 2), new(2, 3), new(2, 4)];

    [Theory]
    [InlineData(StrategyKind.Lean)]
    [InlineData(StrategyKind.Paper)]
    public void A_corridor_is_emptied_and_gets_no_bag_until_it_is_refilled(StrategyKind strategy)
    {
        using var store = new Store(Pictures.OneArea, strategy);
        Array.ForEach(Corridor, cell => store.Adopt($"{cell.Y}", cell));

        Change(store, Action.Clear, Corridor);
        store.Fill(9);

        Assert.All(CellsOf(store, 0), cell => Assert.True(cell.Empty, cell.Waiting));
        Assert.Single(store.Announced(Topic.ClearedCellsEmpty));

        // Of the twelve cells that are left, three are the reserve.
        Assert.Equal((9, 3), (store.Status.Stored, store.Status.Queued));
        Change(store, Action.Refill, Corridor);
        store.AssertSound();
    }

    [Theory]
    [InlineData(StrategyKind.Lean)]
    [InlineData(StrategyKind.Paper)]
    [InlineData(StrategyKind.Roadmap)]
    public void An_area_sends_its_bags_and_those_of_its_input_next_door(StrategyKind strategy)
    {
        var layout = LayoutMaker.Make(new LayoutWish(LayoutKind.Roadmap, Capacity: 120, Aspect: 4, Inputs: 2, Outputs: 2));
        using var store = new Store(layout, strategy);
        store.Fill(15);
        Assert.NotEqual(0, store.Areas.First().State.OnGrid);

        Change(store, Action.Clear, "A1");
        store.Arrive(5);
        store.RunFor(300_000);

        Assert.Equal([0, 20], store.Areas.Select(area => area.State.OnGrid));
        Assert.Equal("A1", Assert.Single(store.Announced(Topic.ClearedCellsEmpty)).Area);
        store.Request();
        store.AssertSound();
    }

    [Fact]
    public void Bags_pass_through_a_cleared_area_to_the_space_beyond()
    {
        using var store = new Store(Pictures.ThreeAreas);
        store.Fill(4);

        Change(store, Action.Clear, "A2");
        Change(store, Action.Clear, "A1");
        store.Rest();

        Assert.Equal([0, 0, 4], store.Areas.Select(area => area.State.OnGrid));
        store.AssertSound();
    }

    [Fact]
    public void A_full_store_keeps_its_reserve_and_says_so_and_goes_on_as_bags_leave()
    {
        using var store = new Store(Pictures.TwoAreas);
        store.Fill(9);

        Change(store, Action.Clear, "A1");
        store.Rest();

        Assert.Equal((3, 6), (store.Areas.First().State.OnGrid, store.Areas.Last().State.OnGrid));
        Assert.Contains("waits for space in another", Assert.Single(store.Waiting));
        Assert.Equal(2, CellsOf(store, 0).Count(cell => cell.Waiting.Contains("needs it for its reserve")));
        Assert.Empty(store.Announced(Topic.ClearedCellsEmpty));

        store.Request(count: 3);
        store.AssertSound();
        Assert.Equal(0, store.Areas.First().State.OnGrid);
        Assert.Single(store.Announced(Topic.ClearedCellsEmpty));
    }

    [Fact]
    public void A_dead_shuttle_is_named_and_the_cells_that_lead_to_it_are_emptied()
    {
        using var store = new Store(Pictures.OneArea);
        Array.ForEach(Corridor, cell => store.Adopt($"row {cell.Y}", cell));
        store.Block(Corridor[^1]);

        Change(store, Action.Clear, Corridor);
        store.Rest();

        Assert.Equal(["", "", "Bag row 4 stands there: its cell is blocked."], CellsOf(store, 0).Select(cell => cell.Waiting));
        store.Remove("row 4");
        store.Rest();
        Assert.Single(store.Announced(Topic.ClearedCellsEmpty));
    }

    [Fact]
    public void A_cell_on_which_an_unreported_move_may_have_ended_does_not_count_as_empty()
    {
        using var store = new Store(Pictures.OneArea, settings: Store.Live);
        store.Adopt("b", new Cell(1, 4));
        store.Withholds = _ => true;
        store.Request();
        var move = store.RunUntilReleased(order => order.Bag == "b");

        Change(store, Action.Clear, move.To);
        store.Rest();

        Assert.Contains("Bag b may be standing on it", Assert.Single(CellsOf(store, 0)).Waiting);
        Assert.Empty(store.Announced(Topic.ClearedCellsEmpty));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_clearing_outlasts_a_crash(bool fromSnapshot)
    {
        using var store = new Store(Pictures.OneArea);
        store.Adopt("b", Corridor[0]);
        store.Pause();
        Change(store, Action.Clear, Corridor);

        var recovered = store.Recover(0, fromSnapshot).State.Clearing;

        Assert.Equal(Corridor, recovered.Cells.Values.Select(cell => cell.Cell));
        Assert.True(recovered.IsUnderWay);
        Assert.Contains("area A1 is paused", CellsOf(store, 0)[0].Waiting);
    }

    [Fact]
    public void A_cell_off_the_grid_or_an_unknown_area_is_refused_and_nothing_changes()
    {
        using var store = new Store(Pictures.OneArea);

        var offGrid = Change(store, Action.Clear, new Cell(2, 2), new Cell(6, 2));

        Assert.Equal(Refusal.Invalid, offGrid.Refusal);
        Assert.Contains("(6,2) is off the grid", offGrid.Reason);
        Assert.Equal(Refusal.NotFound, Change(store, Action.Clear, "A9").Refusal);
        Assert.Empty(store.Ledger.Cleared.All);
    }

    private static Reply Change(Store store, Action action, string area) =>
        store.Call(new Command { Action = action, Area = area });

    private static Reply Change(Store store, Action action, params Cell[] cells) =>
        store.Call(
            new Command
            {
                Action = action,
                X = cells[0].X,
                Y = cells[0].Y,
                MoreCells = { CellPairs.AfterTheFirst(cells) },
            }
        );

    private static List<ClearedCell> CellsOf(Store store, int area) =>
        [.. store.Engine.Ask(area, new Query { Topic = Query.Types.Kind.Cleared }).Cleared];
}
