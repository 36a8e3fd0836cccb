using AreaActors.Planning.Grids;
using CsCheck;

namespace AreaActors.Planning.Tests;

/// <summary>
/// A random grid of at most 20 cells, small enough to search exhaustively. Sets of cells are bit masks of grid indexes.
/// </summary>
internal sealed record SmallFloor(int Width, int Height, string Marks)
{
    /// <summary>Marks are those of a picture, bottom row first, and <c>x</c> for a shuttle on a closed cell.</summary>
    public static Gen<SmallFloor> Any(int mostCells) =>
        from height in Gen.Int[1, 4]
        from width in Gen.Int[Math.Max(2, (mostCells / height) - 2), mostCells / height]
        from walls in Gen.Int[0, 6]
        from free in Gen.Int[1, 12]
        from marks in Gen.Char[
            new string('#', walls) + new string('x', walls / 3) + new string('.', free) + new string('o', 16 - free)
        ].Array[width * height]
        where marks.Contains('o') && (width + 2) * (height + 2) <= 64
        select new SmallFloor(width, height, new string(marks));

    /// <summary>Connected corridors with junctions, dead ends and a few loops.</summary>
    public static Gen<SmallFloor> Maze(int openCells) =>
        Gen.Int.Select(seed =>
        {
            const int Side = 6;
            var random = new Random(seed);
            var marks = new string('#', Side * Side).ToCharArray();
            static Cell CellOf(int index) => new(index % Side, index / Side);
            List<int> open = [random.Next(marks.Length)];
            while (open.Count < openCells)
            {
                var next = random.Next(marks.Length);
                var neighbours = open.Count(cell => CellOf(cell).StepsTo(CellOf(next)) == 1);
                if (!open.Contains(next) && (neighbours == 1 || (neighbours == 2 && random.Next(12) == 0)))
                {
                    open.Add(next);
                }
            }

            var free = random.Pick([.. open], random.Next(1, openCells - 3));
            open.ForEach(cell => marks[cell] = free.Contains(cell) ? '.' : 'o');
            return new SmallFloor(Side, Side, new string(marks));
        });

    public Board ToBoard()
    {
        char MarkOf(Cell cell) => Marks[((cell.Y - 1) * Width) + cell.X - 1];
        var board = new Board(new Grid(1, Width, Height, cell => MarkOf(cell) == '#' ? CellKind.Wall : CellKind.Storage));
        foreach (var cell in board.Grid.StorageCells)
        {
            var mark = MarkOf(board.Grid.CellAt(cell));
            board[cell] = mark == '.' ? Board.NoShuttle : cell;
            if (mark == 'x')
            {
                board.Close(cell);
            }
        }

        return board;
    }

    public override string ToString() => string.Join('/', Marks.Chunk(Width).Reverse().Select(row => new string(row)));
}
