using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain.Machines;
using AreaActors.Server.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace AreaActors.Server.Routes;

internal sealed record NewSequence(
    [property: Required] string Id,
    [property: Required] IReadOnlyList<string> Bags,
    string? Output = null,
    JsonElement? Priority = null,
    JsonElement? NotBefore = null
);

internal sealed record SequenceMade(string Id, IReadOnlyList<string> Requests);

internal sealed record SequenceAnswer(string Id, IReadOnlyList<string> Requests, RequestState State, string? Waiting = null)
{
    public static SequenceAnswer Of(SequenceInfo sequence) => new(sequence.Id, sequence.Requests, sequence.State, sequence.Waiting);
}

internal static class SequenceRoutes
{
    /// <summary>Enough for the most bags with the longest ids, even with every character escaped.</summary>
    private const int MostBodyBytes = 256 * 1024;

    public static void MapSequences(this IEndpointRouteBuilder routes)
    {
        var sequences = routes.MapGroup("").WithTags("Requests");
        sequences
            .MapPost("/sequences", OpenAsync)
            .Produces<SequenceMade>(StatusCodes.Status201Created)
            .WithMetadata(new RequestSizeLimitAttribute(MostBodyBytes))
            .WithName("openSequence")
            .WithSummary("Fetch bags so that they leave in the given order")
            .WithDescription(
                $"A fetch for each of up to {MachineSettings.MostBagsInOneCall} bags, all or none. "
                    + "A further call with the same id adds to its end."
            );
        sequences
            .MapGet("/sequences/{id}", GetAsync)
            .Produces<SequenceAnswer>()
            .WithName("getSequence")
            .WithSummary("Look up a sequence")
            .WithDescription("It is open while any of its requests is. List the requests by sequence for their details.");
        sequences
            .MapPatch("/sequences/{id}", RedirectAsync)
            .Produces<SequenceAnswer>()
            .WithName("redirectSequence")
            .WithSummary("Give a sequence's open requests another output, priority or time, all or none");
        sequences
            .MapDelete("/sequences/{id}", CancelAsync)
            .Produces<SequenceAnswer>()
            .WithName("cancelSequence")
            .WithSummary("Cancel a sequence's open requests");
    }

    private static async Task<IResult> OpenAsync(NewSequence body, Change change, IStoreNode node, CancellationToken cancellation)
    {
        var bags = body.Bags
            ?? throw RefusedException.Invalid("\"bags\" is missing. List their ids in the order in which they are to leave.");
        var terms = new RequestTerms
        {
            Sequence = Fields.Id(body.Id, "id"),
            Output = Fields.OptionalId(body.Output, "output"),
            Priority = Fields.Priority(body.Priority) ?? 0,
            NotBefore = Fields.Time(body.NotBefore, "notBefore", node),
        };
        string[] ids = [.. bags.Select((bag, index) => Fields.Id(bag, $"bags[{index}]"))];
        var result = await change.Store.FetchInSequenceWithAsync(ids, terms, change.Key, cancellation);
        return result.Then(sequence => Results.Created((string?)null, new SequenceMade(sequence.Id, sequence.Requests)));
    }

    private static async Task<IResult> GetAsync(string id, IShuttleStore store, CancellationToken cancellation) =>
        (await store.GetSequenceAsync(NameIn(id), cancellation)).Then(Answer);

    private static async Task<IResult> RedirectAsync(
        string id,
        Redirection body,
        Change change,
        IStoreNode node,
        CancellationToken cancellation
    ) => (await change.Store.ChangeSequenceAsync(NameIn(id), body.ToChange(node), change.Key, cancellation)).Then(Answer);

    private static async Task<IResult> CancelAsync(string id, Change change, CancellationToken cancellation) =>
        (await change.Store.CancelSequenceAsync(NameIn(id), change.Key, cancellation)).Then(Answer);

    private static string NameIn(string segment) => Fields.Id(BagPath.IdIn(segment), "id");

    private static IResult Answer(SequenceInfo sequence) => Results.Ok(SequenceAnswer.Of(sequence));
}
