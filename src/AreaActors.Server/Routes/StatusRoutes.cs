using System.Text.Json.Serialization;
using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Server.Http;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace AreaActors.Server.Routes;

internal sealed record AreaAnswer(
    string Id,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Node,
    bool Paused
);

internal sealed record StatusAnswer(
    int Queued,
    int Stored,
    long Delivered,
    int OpenRequests,
    IReadOnlyList<AreaAnswer> Areas,
    long LastEvent,
    long TimeMs,
    IReadOnlyList<DeckStatus> Decks
);

internal static class StatusRoutes
{
    public static void MapStatus(this IEndpointRouteBuilder routes)
    {
        var status = routes.MapGroup("").WithTags("Store");
        status
            .MapGet("/status", GetAsync)
            .Produces<StatusAnswer>()
            .WithName("getStatus")
            .WithSummary("Totals, and the node that runs each area");
        status
            .MapGet("/layout", GetLayout)
            .Produces<LayoutAnswer>()
            .WithName("getLayout")
            .WithSummary("The layout, as a layout file");
        status
            .MapGet("/access", (HttpContext context) => Caller.Of(context))
            .WithName("getAccess")
            .WithSummary("The name of the caller or its key, and whether it may change the store");
    }

    public static IResult GetLayout(IAreaAccess node) => Results.Text(node.Layout.ToJson(), "application/json; charset=utf-8");

    private static async Task<IResult> GetAsync(IShuttleStore store, IStoreNode node, CancellationToken cancellation) =>
        (await store.GetStatusAsync(cancellation)).Then(status =>
            Results.Ok(
                new StatusAnswer(
                    status.Queued,
                    status.Stored,
                    status.Delivered,
                    status.OpenRequests,
                    [.. status.Areas.Select(area => new AreaAnswer(area.Id, area.Node, area.Paused))],
                    status.LastEvent,
                    node.NowMs,
                    status.Decks
                )
            )
        );
}
