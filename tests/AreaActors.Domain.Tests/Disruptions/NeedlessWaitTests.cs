using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Planning.Escorts;
using AreaActors.Planning.Grids;
using AreaActors.Simulation.Sweeps;
using Stage = AreaActors.Domain.Protocol.AreaBag.Types.Kind;

namespace AreaActors.Domain.Tests;

/// <summary>
/// Stops random days while cells are still blocked, lets the store rest, and looks for work that could have been done.
/// </summary>
public sealed class NeedlessWaitTests
{
    [Fact]
    public void Nothing_waits_that_its_own_area_could_do_and_what_waits_says_why()
    {
        var found = Enumerable
            .Range(1, 200)
            .SelectMany(seed => NeedlessWaits(seed).Take(1).Select(wait => $"seed {seed}: {wait}"))
            .ToList();

        Assert.True(found.Count == 0, string.Join('\n', found));
    }

    private static List<string> NeedlessWaits(int seed)
    {
        var run = SweepCase.Draw(seed, []);
        var firstRound = run
            .Workload.Where(row => row is { Kind: <= RowKind.Unblock, Output: "", Sequence: "" })
            .TakeWhile(row => !row.Flight.StartsWith('G'))
            .ToList();
        using var store = new Store(run.Layout, run.Settings.Strategy.Kind);
        foreach (var row in firstRound.Take(firstRound.Count * 3 / 4))
        {
            store.RunTo(row.TimeMs);
            store.Call(row.ToCommand());
        }

        store.Rest();
        var waits = store.Areas.SelectMany(area => NeedlessWaits(store, area.State)).ToList();
        if (store.World.Trace is [.., var last] && last.TimeMs > store.World.NowMs - 60_000)
        {
            waits.Add("shuttles never stop moving");
        }

        if (store.Status.Queued + store.Status.OpenRequests > 0 && store.Waiting.Count == 0)
        {
            waits.Add("work is left, and no area says why");
        }

        return waits;
    }

    private static IEnumerable<string> NeedlessWaits(Store store, AreaState area)
    {
        var shape = area.Shape;
        foreach (var bag in area.Bags.Values.Where(bag => bag.Stage == Stage.Stored))
        {
            var board = BoardOf(store, shape.Grid);
            if (IsOwed(store, bag) && CanLeave(store, shape.Grid, new Cell(bag.X, bag.Y)))
            {
                yield return $"{bag.Id} is owed, and could leave by its own area";
            }
            else if (!shape.Grid.IsStorage(bag.Cell) && ReachesFreeStorage(board, bag.Cell))
            {
                yield return $"{bag.Id} stands on a lane, and could be stored";
            }
        }

        for (var input = 0; input < area.Queues.Length; input++)
        {
            var (board, cell) = (BoardOf(store, shape.Grid), shape.InputCells[input]);
            if (area.Queues[input] is not [var head, ..] || !board.IsOpen(cell))
            {
                continue;
            }

            var blockedFree = shape.Grid.StorageCells.Count(place => !board.IsOpen(place) && board.IsFree(place));
            var space = shape.Capacity - area.OnGrid - blockedFree;
            if (space > 0 && ReachesFreeStorage(board, cell))
            {
                yield return $"{head.Id} is queued, and could be stored";
            }
            else if (
                board.IsFree(cell)
                && IsOwed(store, head)
                && area.OnGrid + blockedFree < shape.Grid.StorageCells.Length
                && CanLeave(store, shape.Grid, shape.Inputs[input].Cell)
            )
            {
                yield return $"{head.Id} is queued and owed, and could pass through";
            }
        }
    }

    private static bool IsOwed(Store store, AreaBag bag) =>
        bag.Facts.Fetched || store.Ledger.Flights[bag.Facts.Flight].Open.Exists(request => !request.IsFetch);

    private static bool ReachesFreeStorage(Board board, int from) =>
        board.StepsFrom(from) is var steps
        && board.Grid.StorageCells.Any(cell => board.IsFree(cell) && steps[cell] != Board.Unreachable);

    private static bool CanLeave(Store store, Grid grid, Cell from)
    {
        var board = BoardOf(store, grid);
        board[grid.IndexOf(from)] = 1;
        int[] outputs =
        [
            .. store.World.Layout.Outputs.Select(port => port.Cell).Where(grid.Contains).Select(grid.IndexOf).Where(board.IsOpen),
        ];
        return EscortMoves.TryRetrieve(board, grid.IndexOf(from), outputs, out _);
    }

    private static Board BoardOf(Store store, Grid grid)
    {
        var board = new Board(grid);
        foreach (
            var cell in store
                .Areas.SelectMany(area => area.State.Bags.Values)
                .Select(bag => new Cell(bag.X, bag.Y))
                .Where(grid.Contains)
        )
        {
            board[grid.IndexOf(cell)] = 1;
        }

        foreach (var cell in store.Blocked.Where(grid.Contains))
        {
            board.Close(grid.IndexOf(cell));
        }

        return board;
    }
}
