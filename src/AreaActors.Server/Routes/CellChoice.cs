using AreaActors.Domain.Machines;
using AreaActors.Planning;
using AreaActors.Server.Http;

namespace AreaActors.Server.Routes;

/// <summary>A list of cells, or a rectangle given by any two opposite corners.</summary>
internal record CellChoice(IReadOnlyList<int[]>? Cells = null, int[]? From = null, int[]? To = null)
{
    public IReadOnlyList<Cell> ToCells() =>
        this switch
        {
            { Cells.Count: > 0, From: null, To: null } =>
            [
                .. Cells.Select((pair, index) => Fields.Cell(pair, $"cells[{index}]")),
            ],
            { Cells: null, From: not null, To: not null } => Rectangle(Fields.Cell(From, "from"), Fields.Cell(To, "to")),
            _ => throw RefusedException.Invalid(
                "Give \"cells\", a list of one [x, y] or more, or else the corners \"from\" and \"to\"."
            ),
        };

    private static List<Cell> Rectangle(Cell one, Cell other)
    {
        var (width, height) = (Math.Abs((double)one.X - other.X) + 1, Math.Abs((double)one.Y - other.Y) + 1);
        return width * height > MachineSettings.MostCellsInOneCall
            ? throw RefusedException.Invalid(
                $"The rectangle has {width * height:N0} cells, and the limit is {MachineSettings.MostCellsInOneCall:N0}. Split it."
            )
            :
            [
                .. from x in Enumerable.Range(Math.Min(one.X, other.X), (int)width)
                from y in Enumerable.Range(Math.Min(one.Y, other.Y), (int)height)
                select new Cell(x, y),
            ];
    }
}

internal sealed record CellsToBlock(
    IReadOnlyList<int[]>? Cells = null,
    int[]? From = null,
    int[]? To = null,
    string? Reason = null
) : CellChoice(Cells, From, To);
