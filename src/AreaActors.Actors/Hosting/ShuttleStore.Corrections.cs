using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Actors.Hosting;

// An operator's changes.
internal sealed partial class ShuttleStore
{
    public IShuttleStore OnBehalfOf(string caller) => new ShuttleStore(node) { Caller = caller };

    public async Task<StoreResult<BagInfo>> RemoveAsync(
        string bag,
        string? key = null,
        CancellationToken cancellation = default
    ) => Bag(await CallAsync(new Command { Action = Action.Remove, Bag = bag }, null, key, cancellation));

    public async Task<StoreResult<BagInfo>> HoldAsync(
        string bag,
        string? reason = null,
        string? key = null,
        CancellationToken cancellation = default
    )
    {
        var hold = new Command
        {
            Action = Action.Hold,
            Bag = bag,
            Reason = reason ?? "",
        };
        return Bag(await CallAsync(hold, null, key, cancellation));
    }

    public async Task<StoreResult<BagInfo>> ReleaseAsync(
        string bag,
        string? key = null,
        CancellationToken cancellation = default
    ) => Bag(await CallAsync(new Command { Action = Action.Release, Bag = bag }, null, key, cancellation));

    public async Task<StoreResult<BagInfo>> RelocateAsync(
        string bag,
        Cell cell,
        string? key = null,
        CancellationToken cancellation = default
    ) => Bag(await CallAsync(Putting(Action.Relocate, bag, "", cell), null, key, cancellation));

    public async Task<StoreResult<BagInfo>> AdoptAsync(
        string bag,
        string flight,
        Cell cell,
        DateTimeOffset? due = null,
        string? key = null,
        CancellationToken cancellation = default
    ) => Bag(await CallAsync(Putting(Action.Adopt, bag, flight, cell), due, key, cancellation));

    public Task<StoreResult<IReadOnlyList<string>>> PauseAsync(
        string? area = null,
        string? key = null,
        CancellationToken cancellation = default
    ) => SetPauseAsync(Action.Pause, area, key, cancellation);

    public Task<StoreResult<IReadOnlyList<string>>> ResumeAsync(
        string? area = null,
        string? key = null,
        CancellationToken cancellation = default
    ) => SetPauseAsync(Action.Resume, area, key, cancellation);

    public Task<StoreResult<string>> DrainAsync(string deck, string? key = null, CancellationToken cancellation = default) =>
        ChangeAreaAsync(Action.Drain, deck, null, key, cancellation);

    public Task<StoreResult<string>> RefillAsync(string deck, string? key = null, CancellationToken cancellation = default) =>
        ChangeAreaAsync(Action.Refill, deck, null, key, cancellation);

    public Task<StoreResult<IReadOnlyList<Cell>>> BlockManyAsync(
        IReadOnlyList<Cell> cells,
        string? reason = null,
        string? key = null,
        CancellationToken cancellation = default
    ) => ChangeCellsAsync(Action.Block, cells, reason, key, cancellation);

    public Task<StoreResult<IReadOnlyList<Cell>>> UnblockManyAsync(
        IReadOnlyList<Cell> cells,
        string? key = null,
        CancellationToken cancellation = default
    ) => ChangeCellsAsync(Action.Unblock, cells, null, key, cancellation);

    private static Command Putting(Action action, string bag, string flight, Cell cell) =>
        new()
        {
            Action = action,
            Bag = bag,
            Flight = flight,
            X = cell.X,
            Y = cell.Y,
        };

    private async Task<StoreResult<IReadOnlyList<string>>> SetPauseAsync(
        Action action,
        string? area,
        string? key,
        CancellationToken cancellation
    )
    {
        if (area is "")
        {
            return new(new Refusal(RefusalKind.Invalid, "The area is empty. Give its id, or null for every area."));
        }

        var answer = await CallAsync(new Command { Action = action, Area = area ?? "" }, null, key, cancellation);
        return answer.Succeeded
            ? new([.. node.Layout.AreasNamed(area ?? "").Select(index => node.Layout.Areas[index].Id)])
            : new(answer.Refusal);
    }

    private async Task<StoreResult<string>> ChangeAreaAsync(
        Action action,
        string area,
        string? reason,
        string? key,
        CancellationToken cancellation
    )
    {
        if (area is "")
        {
            return new(new Refusal(RefusalKind.Invalid, "The id of the area or deck is empty."));
        }

        var command = new Command { Action = action, Area = area, Reason = reason ?? "" };
        return await CallAsync(command, null, key, cancellation) is { Refusal: { } refusal } ? new(refusal) : new(area);
    }

    private async Task<StoreResult<IReadOnlyList<Cell>>> ChangeCellsAsync(
        Action action,
        IReadOnlyList<Cell> cells,
        string? reason,
        string? key,
        CancellationToken cancellation
    )
    {
        if (cells.Count is 0 or > MachineSettings.MostCellsInOneCall)
        {
            return new(
                new Refusal(RefusalKind.Invalid, $"Give from 1 to {MachineSettings.MostCellsInOneCall:N0} cells in one call.")
            );
        }

        // The coordinator refuses the call for this cell. Sent with all the others, wild numbers might not fit a frame.
        var sent = cells.Where(cell => !node.Layout.Contains(cell)).Take(1).ToList() is [_] offGrid ? offGrid : cells;
        var command = Putting(action, "", "", sent[0]);
        command.MoreCells.Add(CellPairs.AfterTheFirst(sent));
        command.Reason = reason ?? "";
        return await CallAsync(command, null, key, cancellation) is { Refusal: { } refusal } ? new(refusal) : new(cells);
    }
}
