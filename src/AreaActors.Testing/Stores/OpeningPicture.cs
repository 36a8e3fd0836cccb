using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Testing.Stores;

/// <summary>Turns a test's picture into a layout, and the adoptions that fill it.</summary>
internal sealed class OpeningPicture
{
    private readonly Puzzle picture;

    /// <summary>In reading order.</summary>
    private readonly List<Cell> cells;

    public OpeningPicture(string text)
    {
        picture = Puzzle.Parse(text);
        cells =
        [
            .. from y in Enumerable.Range(1, picture.Height).Reverse()
            from x in Enumerable.Range(1, picture.Width)
            select new Cell(x, y),
        ];
    }

    public Layout ToLayout()
    {
        var bottom = cells.FindAll(cell => cell.Y == 1 && picture.MarkAt(cell) != Puzzle.Wall);
        return bottom is [var first, .., var last]
            ? new LayoutBuilder
            {
                Name = "picture",
                Width = picture.Width,
                Height = picture.Height,
                Areas = [new("A1", 1, picture.Width)],
                Inputs = [new("I1", first)],
                Outputs = [new("O1", last)],
                Obstacles = Marked(Puzzle.Wall),
            }.Build()
            : throw new BadInputException(
                "The picture's bottom row needs two open cells, for I1 and O1. Open them, or give a Layout."
            );
    }

    public IEnumerable<WorkloadRow> Adoptions(Layout layout, IReadOnlyList<(string Bag, string Flight)> bags)
    {
        if ((picture.Width, picture.Height) != (layout.Width, layout.Height) || !layout.Obstacles.SetEquals(Marked(Puzzle.Wall)))
        {
            throw new BadInputException(
                $"The picture does not fit the layout. Draw {layout.Width} columns and {layout.Height} rows, with a '#' on each obstacle and nowhere else."
            );
        }

        var targets = Marked(Puzzle.Target);
        if (targets.Count != bags.Count)
        {
            throw new BadInputException(
                $"The picture has {targets.Count} of 'T', and Bags names {Wording.Count(bags.Count, "bag")}. Name one for each, in reading order."
            );
        }

        return targets
            .Zip(bags, (cell, named) => Adoption(named.Bag, named.Flight, cell))
            .Concat(Marked(Puzzle.Shuttle).Select(cell => Adoption($"o-{cell.X}-{cell.Y}", "other", cell)));
    }

    private static WorkloadRow Adoption(string bag, string flight, Cell cell) =>
        new(0, RowKind.Adopt)
        {
            Bag = bag,
            Flight = flight,
            Cell = cell,
        };

    private List<Cell> Marked(char mark) => cells.FindAll(cell => picture.MarkAt(cell) == mark);
}
