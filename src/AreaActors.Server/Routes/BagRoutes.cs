using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Server.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace AreaActors.Server.Routes;

internal sealed record NewBag(
    [property: Required] string Id,
    [property: Required] string Flight,
    [property: Required] string Input,
    JsonElement? Due = null
);

internal sealed record Rebooking([property: Required] string Flight, JsonElement? Due = null);

internal sealed record BagAnswer(string Id, string Flight, BagState State, int[]? Cell = null)
{
    public static BagAnswer Of(BagInfo bag) => new(bag.Id, bag.Flight, bag.State, bag.Cell?.ToPair());
}

internal static class BagRoutes
{
    public static void MapBags(this IEndpointRouteBuilder routes)
    {
        var bags = routes.MapGroup("").WithTags("Bags");
        bags.MapPost("/bags", StoreAsync)
            .Produces<BagAnswer>(StatusCodes.Status201Created)
            .WithName("storeBag")
            .WithSummary("Queue a bag at an input")
            .WithDescription("409 if that bag is in the store. A bag that has left may come again.");
        bags.MapGet("/bags/{id}", GetAsync).Produces<BagAnswer>().WithName("getBag").WithSummary("Look up a bag");
        bags.MapPatch("/bags/{id}", RebookAsync)
            .Produces<BagAnswer>()
            .WithName("rebookBag")
            .WithSummary("Move a bag to another flight")
            .WithDescription("409 for a bag that has left, is being unloaded, or is fetched.");
    }

    private static async Task<IResult> StoreAsync(
        NewBag body,
        HttpRequest http,
        IShuttleStore store,
        IStoreNode node,
        CancellationToken cancellation
    )
    {
        var (id, flight, input) = (Fields.Id(body.Id, "id"), Fields.Id(body.Flight, "flight"), Fields.Id(body.Input, "input"));
        var result = await store.StoreAsync(id, flight, input, Fields.Due(body.Due, node), http.IdempotencyKey(), cancellation);
        return result.Then(bag => Results.Created(BagPath.Of(bag.Id), BagAnswer.Of(bag)));
    }

    private static async Task<IResult> GetAsync(string id, IShuttleStore store, CancellationToken cancellation) =>
        (await store.GetBagAsync(Fields.Id(BagPath.IdIn(id), "id"), cancellation)).Then(Answer);

    private static async Task<IResult> RebookAsync(
        string id,
        Rebooking body,
        HttpRequest http,
        IShuttleStore store,
        IStoreNode node,
        CancellationToken cancellation
    )
    {
        var (bag, flight) = (Fields.Id(BagPath.IdIn(id), "id"), Fields.Id(body.Flight, "flight"));
        return (await store.RebookAsync(bag, flight, Fields.Due(body.Due, node), http.IdempotencyKey(), cancellation)).Then(
            Answer
        );
    }

    private static IResult Answer(BagInfo bag) => Results.Ok(BagAnswer.Of(bag));
}
