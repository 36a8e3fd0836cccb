using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization;
using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Server.Http;
using AreaActors.Web.Http;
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

/// <summary>With a flight it adopts a bag, and without one it relocates.</summary>
internal sealed record Placing([property: Required] int[] Cell, string? Flight = null, JsonElement? Due = null);

internal sealed record Holding(string? Reason = null);

internal sealed record BagAnswer(
    string Id,
    string Flight,
    BagState State,
    int[]? Cell = null,
    string? Input = null,
    string? Output = null,
    string? Request = null,
    string? Waiting = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool HasOpenOrder = false
)
{
    public bool Held { get; init; }

    public string? HeldBy { get; init; }

    public string? HoldReason { get; init; }

    public DateTimeOffset? HeldAt { get; init; }

    public DateTimeOffset? Due { get; init; }

    public DateTimeOffset? ArrivedAt { get; init; }

    public DateTimeOffset? LeftAt { get; init; }

    public string? Vehicle { get; init; }

    public static BagAnswer Of(BagInfo bag) =>
        new(bag.Id, bag.Flight, bag.State, bag.Cell?.ToPair(), bag.Input, bag.Output, bag.Request, bag.Waiting, bag.HasOpenOrder)
        {
            Held = bag.Held,
            HeldBy = bag.HeldBy,
            HoldReason = bag.HoldReason,
            HeldAt = bag.HeldAt,
            Due = bag.Due,
            ArrivedAt = bag.ArrivedAt,
            LeftAt = bag.LeftAt,
            Vehicle = bag.Vehicle,
        };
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
            .WithDescription(
                "With the input *, the store chooses one and the answer names it. 409 if that bag is in the store. A bag that has left may come again."
            );
        bags.MapGet("/bags/{id}", GetAsync).Produces<BagAnswer>().WithName("getBag").WithSummary("Look up a bag");
        bags.MapPatch("/bags/{id}", RebookAsync)
            .Produces<BagAnswer>()
            .WithName("rebookBag")
            .WithSummary("Move a bag to another flight")
            .WithDescription("409 for a bag that has left, is being unloaded, or is fetched.");
        bags.MapGet("/bags", ListAsync)
            .Produces<PageAnswer<BagAnswer>>()
            .WithName("listBags")
            .WithSummary("The bags, or those that meet every filter that is given")
            .WithDescription($"dueBefore and arrivedBefore are ISO 8601 times, or seconds on the floor's clock. {Pages.Paging}");
        bags.MapPut("/bags/{id}/hold", HoldAsync)
            .Produces<BagAnswer>()
            .WithName("holdBag")
            .WithSummary("Keep a bag from leaving")
            .WithDescription(
                "Once this is answered, the bag leaves only for a fetch with evenIfHeld. A request takes another bag of "
                    + "the flight if there is one, and otherwise waits. 409 for a bag that has left or is being unloaded."
            );
        bags.MapDelete("/bags/{id}/hold", ReleaseAsync)
            .Produces<BagAnswer>()
            .WithName("releaseBag")
            .WithSummary("Let a held bag leave")
            .WithDescription("409 for a bag that has left or is being unloaded.");
        bags.MapDelete("/bags/{id}", RemoveAsync)
            .Produces<BagAnswer>()
            .WithName("removeBag")
            .WithSummary("Say that a person takes a bag away")
            .WithDescription(
                "Its request gets a stand-in, or is owed one fewer. 409 for a bag that has left or is being unloaded."
            );
        bags.MapPut("/bags/{id}/cell", PlaceAsync)
            .Produces<BagAnswer>()
            .WithName("placeBag")
            .WithSummary("Say on which cell a bag stands")
            .WithDescription(
                "cell alone relocates a stored bag. With flight, it adopts one that the store does not know. "
                    + "409 for a cell that holds another shuttle or is on the way of another's released order."
            );
    }

    private static async Task<IResult> StoreAsync(
        NewBag body,
        Change change,
        IStoreNode node,
        HttpRequest call,
        CancellationToken cancellation
    )
    {
        var (id, flight, input) = (Fields.Id(body.Id, "id"), Fields.Id(body.Flight, "flight"), Fields.Id(body.Input, "input"));
        var result = await change.Store.StoreAsync(id, flight, input, Fields.Due(body.Due, node), change.Key, cancellation);
        return result.Then(bag => Results.Created(call.LinkTo(BagPath.Of(bag.Id)), BagAnswer.Of(bag)));
    }

    private static async Task<IResult> GetAsync(string id, IShuttleStore store, CancellationToken cancellation) =>
        (await store.GetBagAsync(BagIn(id), cancellation)).Then(Answer);

    private static async Task<IResult> RebookAsync(
        string id,
        Rebooking body,
        Change change,
        IStoreNode node,
        CancellationToken cancellation
    )
    {
        var (bag, flight) = (BagIn(id), Fields.Id(body.Flight, "flight"));
        return (await change.Store.RebookAsync(bag, flight, Fields.Due(body.Due, node), change.Key, cancellation)).Then(Answer);
    }

    // The later filters follow the cursor, so that a generated client's earlier arguments keep their places.
    private static async Task<IResult> ListAsync(
        string? flight,
        string? state,
        string? cursor,
        string? held,
        string? dueBefore,
        string? arrivedBefore,
        IShuttleStore store,
        IStoreNode node,
        CancellationToken cancellation
    )
    {
        var filter = new BagFilter
        {
            Flight = Fields.OptionalId(flight, "flight"),
            State = Fields.State<BagState>(state),
            Held = Fields.Flag(held, "held"),
            DueBefore = Fields.TimeInQuery(dueBefore, "dueBefore", node),
            ArrivedBefore = Fields.TimeInQuery(arrivedBefore, "arrivedBefore", node),
        };
        return (await store.ListBagsWhereAsync(filter, cursor?.OrNull(), cancellation)).ThenPage(BagAnswer.Of);
    }

    private static async Task<IResult> HoldAsync(string id, Holding? body, Change change, CancellationToken cancellation) =>
        (await change.Store.HoldAsync(BagIn(id), body?.Reason, change.Key, cancellation)).Then(Answer);

    private static async Task<IResult> ReleaseAsync(string id, Change change, CancellationToken cancellation) =>
        (await change.Store.ReleaseAsync(BagIn(id), change.Key, cancellation)).Then(Answer);

    private static async Task<IResult> RemoveAsync(string id, Change change, CancellationToken cancellation) =>
        (await change.Store.RemoveAsync(BagIn(id), change.Key, cancellation)).Then(Answer);

    private static async Task<IResult> PlaceAsync(
        string id,
        Placing body,
        Change change,
        IStoreNode node,
        CancellationToken cancellation
    )
    {
        var (bag, cell, due) = (BagIn(id), Fields.Cell(body.Cell, "cell"), Fields.Due(body.Due, node));
        var result = await (
            body.Flight is not null
                ? change.Store.AdoptAsync(bag, Fields.Id(body.Flight, "flight"), cell, due, change.Key, cancellation)
            : due is null ? change.Store.RelocateAsync(bag, cell, change.Key, cancellation)
            : throw RefusedException.Invalid(
                "\"due\" goes with \"flight\", to adopt a bag. To relocate one, give \"cell\" alone."
            )
        );
        return result.Then(Answer);
    }

    private static string BagIn(string segment) => Fields.Id(BagPath.IdIn(segment), "id");

    private static IResult Answer(BagInfo bag) => Results.Ok(BagAnswer.Of(bag));
}
