using AreaActors.Actors.Api;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Actors.Hosting;

// Clearing and refilling.
internal sealed partial class ShuttleStore
{
    public Task<StoreResult<IReadOnlyList<Cell>>> ClearCellsAsync(
        IReadOnlyList<Cell> cells,
        string? reason = null,
        string? key = null,
        CancellationToken cancellation = default
    ) => ChangeCellsAsync(Action.Clear, cells, reason, key, cancellation);

    public Task<StoreResult<IReadOnlyList<Cell>>> RefillCellsAsync(
        IReadOnlyList<Cell> cells,
        string? key = null,
        CancellationToken cancellation = default
    ) => ChangeCellsAsync(Action.Refill, cells, null, key, cancellation);

    public Task<StoreResult<string>> ClearAsync(
        string area,
        string? reason = null,
        string? key = null,
        CancellationToken cancellation = default
    ) => ChangeAreaAsync(Action.Clear, area, reason, key, cancellation);

    public Task<StoreResult<StorePage<ClearedCellInfo>>> ListClearedCellsAsync(
        string? cursor = null,
        CancellationToken cancellation = default
    ) =>
        ListAsync<ClearedCellInfo>(
            new Query { Topic = Query.Types.Kind.Cleared },
            cursor,
            async page =>
            {
                await whereabouts.AddToAsync(page.Cleared, cancellation);
                return new([.. page.Cleared.Select(cell => PublicForms.ToClearedCell(cell, node.ToWallTime(cell.SinceMs)))]);
            },
            cancellation
        );
}
