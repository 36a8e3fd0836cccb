using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Domain.Coordination.Switches;

/// <summary>The calls that block and unblock cells. The ledger lists a cell once its area says that it is blocked.</summary>
internal sealed class Blocking(Layout layout, CallChecks checks) : IAreaCall
{
    public string? CheckForm(Command command) =>
        command.Cells.Select(checks.OnGrid).FirstOrDefault(problem => problem is not null);

    public Reply? CheckState(Command command, bool hasAskedAreas) =>
        command.Cells.Select(cell => checks.Present(layout.AreaAt(cell.X))).FirstOrDefault(refusal => refusal is not null);

    public List<(int Area, Note? Note)> NotesFor(Call call, long ticket) =>
        [.. call.Command.Cells.GroupBy(cell => layout.AreaAt(cell.X), (area, cells) => (area, NoteFor(call, ticket, cells)))];

    private static Note? NoteFor(Call call, long ticket, IEnumerable<Cell> cells)
    {
        var block = SetBlock.Of([.. cells.Distinct()], blocked: call.Command.Action == Action.Block);
        (block.Ticket, block.By, block.Reason) = (ticket, call.By, call.Command.Reason);
        return new Note { SetBlock = block };
    }
}
