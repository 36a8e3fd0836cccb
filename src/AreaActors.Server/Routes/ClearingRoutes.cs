using AreaActors.Actors;
using AreaActors.Planning;
using AreaActors.Server.Http;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace AreaActors.Server.Routes;

/// <summary>A list of cells, a rectangle, or the id of an area or a deck.</summary>
internal record PlaceChoice(IReadOnlyList<int[]>? Cells = null, int[]? From = null, int[]? To = null, string? Area = null)
    : CellChoice(Cells, From, To);

internal sealed record PlaceToClear(
    IReadOnlyList<int[]>? Cells = null,
    int[]? From = null,
    int[]? To = null,
    string? Area = null,
    string? Reason = null
) : PlaceChoice(Cells, From, To, Area);

internal sealed record ClearingAnswer(bool Cleared, IReadOnlyList<int[]>? Cells = null, string? Area = null);

internal sealed record ClearedCellAnswer(
    int[] Cell,
    bool Empty,
    DateTimeOffset Since,
    string? By = null,
    string? Reason = null,
    string? Bag = null,
    string? Waiting = null
);

internal static class ClearingRoutes
{
    private const string Choice =
        "Give one of these: cells, the corners from and to of a rectangle, or as area the id of an area or a deck.";

    public static void MapClearing(this IEndpointRouteBuilder routes)
    {
        var cells = routes.MapGroup("").WithTags("Cells");
        cells
            .MapGet("/cleared-cells", ListAsync)
            .Produces<PageAnswer<ClearedCellAnswer>>()
            .WithName("listClearedCells")
            .WithSummary("The cleared cells: which are empty, and what keeps the others from it")
            .WithDescription(Pages.Paging);
        cells
            .MapPut("/cleared-cells", ClearAsync)
            .Produces<ClearingAnswer>()
            .WithMetadata(new RequestSizeLimitAttribute(CellRoutes.MostBodyBytes))
            .WithName("clearCells")
            .WithSummary("Move the bags off cells, and store none there")
            .WithDescription($"{Choice} Shuttles still drive over them. The event clearedCellsEmpty says when an area is done.");
        cells
            .MapDelete("/cleared-cells", RefillAsync)
            .Produces<ClearingAnswer>()
            .WithMetadata(new RequestSizeLimitAttribute(CellRoutes.MostBodyBytes))
            .WithName("refillCells")
            .WithSummary("Store bags on cleared cells again")
            .WithDescription($"{Choice} A deck that is refilled also stops draining.");
    }

    private static async Task<IResult> ListAsync(string? cursor, IShuttleStore store, CancellationToken cancellation) =>
        (await store.ListClearedCellsAsync(cursor?.OrNull(), cancellation)).ThenPage(cell => new ClearedCellAnswer(
            cell.Cell.ToPair(),
            cell.Empty,
            cell.Since,
            cell.By,
            cell.Reason,
            cell.Bag,
            cell.Waiting
        ));

    private static async Task<IResult> ClearAsync(PlaceToClear body, Change change, CancellationToken cancellation)
    {
        var reason = body.Reason?.OrNull();
        return AreaOf(body) is { } area
            ? Answer(await change.Store.ClearAsync(area, reason, change.Key, cancellation), cleared: true)
            : Answer(await change.Store.ClearCellsAsync(body.ToCells(), reason, change.Key, cancellation), cleared: true);
    }

    private static async Task<IResult> RefillAsync([FromBody] PlaceChoice body, Change change, CancellationToken cancellation) =>
        AreaOf(body) is { } area
            ? Answer(await change.Store.RefillAsync(area, change.Key, cancellation), cleared: false)
            : Answer(await change.Store.RefillCellsAsync(body.ToCells(), change.Key, cancellation), cleared: false);

    private static string? AreaOf(PlaceChoice body) =>
        (body is { Cells: null, From: null, To: null }) == (body.Area is not null)
            ? body.Area
            : throw RefusedException.Invalid(Choice);

    private static IResult Answer(StoreResult<string> result, bool cleared) =>
        result.Then(area => Results.Ok(new ClearingAnswer(cleared, Area: area)));

    private static IResult Answer(StoreResult<IReadOnlyList<Cell>> result, bool cleared) =>
        result.Then(cells => Results.Ok(new ClearingAnswer(cleared, [.. cells.Select(cell => cell.ToPair())])));
}
