using System.Text.Json;
using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Server.Http;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace AreaActors.Server.Routes;

internal sealed record NewRequest(
    string? Flight = null,
    int? Count = null,
    string? Bag = null,
    string? Output = null,
    JsonElement? Priority = null,
    string? Sequence = null,
    JsonElement? NotBefore = null,
    bool? EvenIfHeld = null
);

internal sealed record Redirection(string? Output = null, JsonElement? Priority = null, JsonElement? NotBefore = null)
{
    public TermsChange ToChange(IStoreNode node) =>
        new()
        {
            Output = Fields.OptionalId(Output, "output"),
            Priority = Fields.Priority(Priority),
            NotBefore = Fields.Time(NotBefore, "notBefore", node),
        };
}

internal sealed record RequestAnswer(
    string Id,
    RequestState State,
    int Owed,
    IReadOnlyList<string> Delivered,
    int Priority,
    string? Flight = null,
    string? Bag = null,
    string? Output = null,
    string? Sequence = null,
    string? Waiting = null
)
{
    public int? Asked { get; init; }

    public DateTimeOffset? NotBefore { get; init; }

    public bool? EvenIfHeld { get; init; }

    public DateTimeOffset? MadeAt { get; init; }

    public DateTimeOffset? OpensAt { get; init; }

    public DateTimeOffset? FinishedAt { get; init; }

    public static RequestAnswer Of(RequestInfo request) =>
        new(
            request.Id,
            request.State,
            request.Owed,
            request.Delivered,
            request.Terms.Priority,
            request.Flight,
            request.Bag,
            request.Terms.Output,
            request.Terms.Sequence,
            request.Waiting
        )
        {
            Asked = request.Asked,
            NotBefore = request.Terms.NotBefore,
            EvenIfHeld = request.Terms.EvenIfHeld ? true : null,
            MadeAt = request.MadeAt,
            OpensAt = request.OpensAt,
            FinishedAt = request.FinishedAt,
        };
}

internal static class RequestRoutes
{
    public static void MapRequests(this IEndpointRouteBuilder routes)
    {
        var requests = routes.MapGroup("").WithTags("Requests");
        requests
            .MapPost("/requests", OpenAsync)
            .Produces<RequestAnswer>(StatusCodes.Status201Created)
            .WithName("openRequest")
            .WithSummary("Ask for a flight's bags, or for one bag")
            .WithDescription(
                "Give flight, and count unless all are wanted; or give bag. Either may have an output, a priority, a sequence and notBefore. "
                    + "With evenIfHeld, a bag leaves although it is held. A flight with no bags here is owed 0, and done at once."
            );
        requests
            .MapGet("/requests", ListAsync)
            .Produces<PageAnswer<RequestAnswer>>()
            .WithName("listRequests")
            .WithSummary("The requests, or those in a state or of a sequence, oldest first")
            .WithDescription(Pages.Paging);
        requests
            .MapGet("/requests/{id}", GetAsync)
            .Produces<RequestAnswer>()
            .WithName("getRequest")
            .WithSummary("Look up a request");
        requests
            .MapPatch("/requests/{id}", RedirectAsync)
            .Produces<RequestAnswer>()
            .WithName("redirectRequest")
            .WithSummary("Give an open request another output, priority or time")
            .WithDescription("A bag that is already being unloaded leaves where it is.");
        requests
            .MapDelete("/requests/{id}", CancelAsync)
            .Produces<RequestAnswer>()
            .WithName("cancelRequest")
            .WithSummary("Cancel what is not yet being unloaded");
    }

    private static async Task<IResult> OpenAsync(
        NewRequest body,
        Change change,
        HttpRequest call,
        IStoreNode node,
        CancellationToken cancellation
    )
    {
        var terms = new RequestTerms
        {
            Output = Fields.OptionalId(body.Output, "output"),
            Priority = Fields.Priority(body.Priority) ?? 0,
            NotBefore = Fields.Time(body.NotBefore, "notBefore", node),
            Sequence = Fields.OptionalId(body.Sequence, "sequence"),
            EvenIfHeld = body.EvenIfHeld ?? false,
        };
        var result = await (
            body switch
            {
                { Flight: not null, Bag: null } => change.Store.RequestWithAsync(
                    Fields.Id(body.Flight, "flight"),
                    terms,
                    body.Count,
                    change.Key,
                    cancellation
                ),
                { Flight: null, Count: null, Bag: not null } => change.Store.FetchWithAsync(
                    Fields.Id(body.Bag, "bag"),
                    terms,
                    change.Key,
                    cancellation
                ),
                _ => throw RefusedException.Invalid("Give \"flight\", with or without \"count\", or else \"bag\"."),
            }
        );
        return result.Then(request => Results.Created(call.LinkTo($"/v1/requests/{request.Id}"), RequestAnswer.Of(request)));
    }

    private static async Task<IResult> ListAsync(
        string? state,
        string? sequence,
        string? cursor,
        IShuttleStore store,
        CancellationToken cancellation
    )
    {
        // An empty name is refused. A host that cancels what it lists must never get the whole list by mistake.
        var wanted = Fields.State<RequestState>(state);
        var page = sequence is null
            ? store.ListRequestsAsync(wanted, cursor?.OrNull(), cancellation)
            : store.ListRequestsOfSequenceAsync(Fields.Id(sequence, "sequence"), wanted, cursor?.OrNull(), cancellation);
        return (await page).ThenPage(RequestAnswer.Of);
    }

    private static async Task<IResult> GetAsync(string id, IShuttleStore store, CancellationToken cancellation) =>
        (await store.GetRequestAsync(Fields.Id(id, "id"), cancellation)).Then(Answer);

    private static async Task<IResult> RedirectAsync(
        string id,
        Redirection body,
        Change change,
        IStoreNode node,
        CancellationToken cancellation
    ) => (await change.Store.ChangeRequestAsync(Fields.Id(id, "id"), body.ToChange(node), change.Key, cancellation)).Then(Answer);

    private static async Task<IResult> CancelAsync(string id, Change change, CancellationToken cancellation) =>
        (await change.Store.CancelAsync(Fields.Id(id, "id"), change.Key, cancellation)).Then(Answer);

    private static IResult Answer(RequestInfo request) => Results.Ok(RequestAnswer.Of(request));
}
