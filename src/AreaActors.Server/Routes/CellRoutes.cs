using AreaActors.Actors;
using AreaActors.Planning;
using AreaActors.Server.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace AreaActors.Server.Routes;

internal sealed record CellAnswer(int[] Cell, bool Blocked);

internal static class CellRoutes
{
    public static void MapCells(this IEndpointRouteBuilder routes)
    {
        var cells = routes.MapGroup("/blocked-cells").WithTags("Cells");
        cells
            .MapPut("/{x}/{y}", BlockAsync)
            .Produces<CellAnswer>()
            .WithName("blockCell")
            .WithSummary("Block a cell")
            .WithDescription(
                "Answers once its area has journalled the block. What is under way finishes, and a shuttle on the cell stays there."
            );
        cells
            .MapDelete("/{x}/{y}", UnblockAsync)
            .Produces<CellAnswer>()
            .WithName("unblockCell")
            .WithSummary("Free a blocked cell");
    }

    private static async Task<IResult> BlockAsync(
        int x,
        int y,
        HttpRequest http,
        IShuttleStore store,
        CancellationToken cancellation
    ) =>
        (await store.BlockAsync(new Cell(x, y), http.IdempotencyKey(), cancellation)).Then(cell =>
            Results.Ok(new CellAnswer(cell.ToPair(), Blocked: true))
        );

    private static async Task<IResult> UnblockAsync(
        int x,
        int y,
        HttpRequest http,
        IShuttleStore store,
        CancellationToken cancellation
    ) =>
        (await store.UnblockAsync(new Cell(x, y), http.IdempotencyKey(), cancellation)).Then(cell =>
            Results.Ok(new CellAnswer(cell.ToPair(), Blocked: false))
        );
}
