using AreaActors.Planning;
using AreaActors.Planning.Escorts;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using BenchmarkDotNet.Attributes;

namespace AreaActors.Benchmarks;

/// <summary>The planning moves on one area of 32 × 14 cells. Each takes its steps back, which is included in its time.</summary>
[MemoryDiagnoser]
public class MoveBenchmarks
{
    private readonly Board board = new(new Grid(1, 32, 14, _ => CellKind.Storage));
    private readonly Clearing clearing;
    private readonly QueueClearing queueClearing;
    private readonly int[] column;
    private readonly int[] path;

    public MoveBenchmarks()
    {
        var grid = board.Grid;
        (clearing, queueClearing) = (new Clearing(grid.Size), new QueueClearing(grid.Size));
        column = [.. Enumerable.Range(1, 13).Select(y => grid.IndexOf(new Cell(16, y)))];
        path = [.. column, .. Enumerable.Range(16, 17).Select(x => grid.IndexOf(new Cell(x, 14)))];
    }

    /// <summary>The reserve of a full area, and 88% density.</summary>
    [Params(13, 54)]
    public int FreeCells { get; set; }

    [GlobalSetup]
    public void Fill()
    {
        var cells = board.Grid.StorageCells.Except(path).ToArray();
        new Random(1).Shuffle(cells);
        foreach (var cell in cells[(FreeCells - 1)..].Concat(path[..^1]))
        {
            board[cell] = cell;
        }
    }

    [Benchmark]
    public void PushOver29Steps()
    {
        PushMove.Along(board, path);
        board.UndoTo(0);
    }

    [Benchmark]
    public void ClearColumnOf13()
    {
        clearing.TryClear(board, column, new UnitPrices(board.Grid));
        board.UndoTo(0);
    }

    [Benchmark]
    public void ClearColumnOf13WithPriorityQueue()
    {
        queueClearing.TryClear(board, column, new UnitPrices(board.Grid));
        board.UndoTo(0);
    }

    [Benchmark]
    public void EscortOver28Cells()
    {
        EscortMoves.TryRetrieve(board, path[^2], [path[0]], out _);
        board.UndoTo(0);
    }
}
