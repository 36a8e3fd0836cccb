using AreaActors.Actors;
using AreaActors.Server.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace AreaActors.Server.Routes;

internal sealed record NewRequest(string? Flight = null, int? Count = null, string? Bag = null);

internal sealed record RequestAnswer(
    string Id,
    RequestState State,
    int Owed,
    IReadOnlyList<string> Delivered,
    string? Flight = null,
    string? Bag = null,
    string? Waiting = null
)
{
    public static RequestAnswer Of(RequestInfo request) =>
        new(request.Id, request.State, request.Owed, request.Delivered, request.Flight, request.Bag, request.Waiting);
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
                "Give flight, and count unless all are wanted; or give bag alone. A flight with no bags here is owed 0, and done at once."
            );
        requests
            .MapGet("/requests", ListAsync)
            .Produces<PageAnswer<RequestAnswer>>()
            .WithName("listRequests")
            .WithSummary("The requests, or those in a state, oldest first")
            .WithDescription(PageAnswer.Paging);
        requests
            .MapGet("/requests/{id}", GetAsync)
            .Produces<RequestAnswer>()
            .WithName("getRequest")
            .WithSummary("Look up a request");
        requests
            .MapDelete("/requests/{id}", CancelAsync)
            .Produces<RequestAnswer>()
            .WithName("cancelRequest")
            .WithSummary("Cancel what is not yet being unloaded");
    }

    private static async Task<IResult> OpenAsync(NewRequest body, Change change, CancellationToken cancellation)
    {
        var result = await (
            body switch
            {
                { Flight: not null, Bag: null } => change.Store.RequestAsync(
                    Fields.Id(body.Flight, "flight"),
                    body.Count,
                    change.Key,
                    cancellation
                ),
                { Flight: null, Count: null, Bag: not null } => change.Store.FetchAsync(
                    Fields.Id(body.Bag, "bag"),
                    change.Key,
                    cancellation
                ),
                _ => throw RefusedException.Invalid("Give \"flight\", with or without \"count\", or else \"bag\" alone."),
            }
        );
        return result.Then(request => Results.Created($"/v1/requests/{request.Id}", RequestAnswer.Of(request)));
    }

    private static async Task<IResult> ListAsync(
        string? state,
        string? cursor,
        IShuttleStore store,
        CancellationToken cancellation
    ) =>
        (await store.ListRequestsAsync(Fields.State<RequestState>(state), cursor?.OrNull(), cancellation)).ThenPage(
            RequestAnswer.Of
        );

    private static async Task<IResult> GetAsync(string id, IShuttleStore store, CancellationToken cancellation) =>
        (await store.GetRequestAsync(Fields.Id(id, "id"), cancellation)).Then(Answer);

    private static async Task<IResult> CancelAsync(string id, Change change, CancellationToken cancellation) =>
        (await change.Store.CancelAsync(Fields.Id(id, "id"), change.Key, cancellation)).Then(Answer);

    private static IResult Answer(RequestInfo request) => Results.Ok(RequestAnswer.Of(request));
}
