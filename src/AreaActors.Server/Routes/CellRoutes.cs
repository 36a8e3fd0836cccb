using AreaActors.Actors;
using AreaActors.Planning;
using AreaActors.Server.Http;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace AreaActors.Server.Routes;

internal sealed record CellAnswer(int[] Cell, bool Blocked);

internal sealed record CellsAnswer(IReadOnlyList<int[]> Cells, bool Blocked);

internal sealed record BlockedCellAnswer(int[] Cell, DateTimeOffset Since, string? By = null, string? Reason = null);

internal static class CellRoutes
{
    /// <summary>Enough for the most cells in a call, even with each number on a line of its own.</summary>
    public const int MostBodyBytes = 1024 * 1024;

    private const string Choice = "Give cells, or else from and to as opposite corners of a rectangle: 10,000 cells at most.";

    public static void MapCells(this IEndpointRouteBuilder routes)
    {
        var cells = routes.MapGroup("").WithTags("Cells");
        cells
            .MapGet("/blocked-cells", ListAsync)
            .Produces<PageAnswer<BlockedCellAnswer>>()
            .WithName("listBlockedCells")
            .WithSummary("The blocked cells: by whom, why and since when")
            .WithDescription(Pages.Paging);
        cells
            .MapPut("/blocked-cells", BlockManyAsync)
            .Produces<CellsAnswer>()
            .WithMetadata(new RequestSizeLimitAttribute(MostBodyBytes))
            .WithName("blockCells")
            .WithSummary("Block many cells")
            .WithDescription(Choice);
        cells
            .MapDelete("/blocked-cells", UnblockManyAsync)
            .Produces<CellsAnswer>()
            .WithMetadata(new RequestSizeLimitAttribute(MostBodyBytes))
            .WithName("unblockCells")
            .WithSummary("Free many cells")
            .WithDescription(Choice);
        cells
            .MapPut("/blocked-cells/{x}/{y}", BlockAsync)
            .Produces<CellAnswer>()
            .WithName("blockCell")
            .WithSummary("Block a cell")
            .WithDescription(
                "Answers once its area has journalled the block. What is under way finishes, and a shuttle on the cell stays there."
            );
        cells
            .MapDelete("/blocked-cells/{x}/{y}", UnblockAsync)
            .Produces<CellAnswer>()
            .WithName("unblockCell")
            .WithSummary("Free a blocked cell");
    }

    private static async Task<IResult> ListAsync(string? cursor, IShuttleStore store, CancellationToken cancellation) =>
        (await store.ListBlockedCellsAsync(cursor?.OrNull(), cancellation)).ThenPage(blocked => new BlockedCellAnswer(
            blocked.Cell.ToPair(),
            blocked.Since,
            blocked.By,
            blocked.Reason
        ));

    private static async Task<IResult> BlockManyAsync(CellsToBlock body, Change change, CancellationToken cancellation) =>
        (await change.Store.BlockManyAsync(body.ToCells(), body.Reason?.OrNull(), change.Key, cancellation)).Then(cells =>
            Answer(cells, blocked: true)
        );

    private static async Task<IResult> UnblockManyAsync(
        [FromBody] CellChoice body,
        Change change,
        CancellationToken cancellation
    ) =>
        (await change.Store.UnblockManyAsync(body.ToCells(), change.Key, cancellation)).Then(cells =>
            Answer(cells, blocked: false)
        );

    private static async Task<IResult> BlockAsync(int x, int y, string? reason, Change change, CancellationToken cancellation) =>
        (await change.Store.BlockManyAsync([new Cell(x, y)], reason?.OrNull(), change.Key, cancellation)).Then(cells =>
            Results.Ok(new CellAnswer(cells[0].ToPair(), Blocked: true))
        );

    private static async Task<IResult> UnblockAsync(int x, int y, Change change, CancellationToken cancellation) =>
        (await change.Store.UnblockAsync(new Cell(x, y), change.Key, cancellation)).Then(cell =>
            Results.Ok(new CellAnswer(cell.ToPair(), Blocked: false))
        );

    private static IResult Answer(IReadOnlyList<Cell> cells, bool blocked) =>
        Results.Ok(new CellsAnswer([.. cells.Select(cell => cell.ToPair())], blocked));
}
