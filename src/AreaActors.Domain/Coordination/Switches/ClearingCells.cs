using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Switches;

/// <summary>
/// The calls that clear and refill cells, or all the storage cells of an area or a deck. A clear is never refused for want of
/// space: the areas empty what they can, and say what keeps them from the rest.
/// </summary>
internal sealed class ClearingCells(
    Machine coordinator,
    Layout layout,
    Ledger ledger,
    CallChecks checks,
    Acceptance acceptance,
    Announcer announcer
) : ILedgerCall
{
    public string? CheckForm(Command command) =>
        command.Area.Length > 0
            ? CallChecks.Id("area", command.Area)
            : command.Cells.Select(checks.OnGrid).FirstOrDefault(problem => problem is not null);

    public Reply? CheckState(Command command, bool hasAskedAreas) =>
        checks.KnownArea(command.Area)
        ?? Changes(command).Select(area => checks.Present(area.Key)).FirstOrDefault(refusal => refusal is not null);

    public Reply Apply(Call call, TakingBack takingBack)
    {
        var (command, clears) = (call.Command, call.Command.Action == Action.Clear);
        acceptance.Accept(call);
        if (!clears && layout.DeckNamed(command.Area) is not null)
        {
            announcer.Announce(new Announcement { Topic = Topic.DeckRefilling, Area = command.Area, By = call.By });
        }

        foreach (var area in Changes(command))
        {
            foreach (var cells in area.Chunk(MachineSettings.MostCellsInOneCall))
            {
                foreach (var cell in cells)
                {
                    announcer.Announce(
                        new Announcement
                        {
                            Topic = clears ? Topic.CellCleared : Topic.CellRefilled,
                            X = cell.X,
                            Y = cell.Y,
                            By = call.By,
                            Text = command.Reason,
                        }
                    );
                }

                var change = new SetCleared { Cleared = clears, UpTo = ledger.LastAnnouncement };
                change.Pairs.Add(cells.SelectMany(cell => new[] { cell.X, cell.Y }));
                coordinator.Tell(area.Key, new Note { SetCleared = change });
            }
        }

        return new Reply();
    }

    /// <summary>Passes on an area's word that its cleared cells are empty, unless more have been cleared since.</summary>
    public void Emptied(int area, long upTo)
    {
        if (ledger.Cleared.In(area).Select(cell => cell.Number).DefaultIfEmpty(long.MaxValue).Max() <= upTo)
        {
            announcer.Announce(new Announcement { Topic = Topic.ClearedCellsEmpty, Area = layout.Areas[area].Id });
        }
    }

    /// <summary>The cells that the call changes, by area. Obstacles are left out, so a rectangle may cover a pillar.</summary>
    private ILookup<int, Cell> Changes(Command command)
    {
        var clears = command.Action == Action.Clear;
        var named =
            command.Area.Length == 0 ? command.Cells.Distinct().Where(cell => !layout.Obstacles.Contains(cell))
            : clears ? layout.AreasNamed(command.Area).SelectMany(ledger.Cleared.StorageOf)
            : layout.AreasNamed(command.Area).SelectMany(ledger.Cleared.In).Select(cell => cell.Cell);
        return named.Where(cell => ledger.Cleared.Contains(cell) != clears).ToLookup(cell => layout.AreaAt(cell.X));
    }
}
