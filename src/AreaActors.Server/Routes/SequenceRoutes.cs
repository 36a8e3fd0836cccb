using System.ComponentModel.DataAnnotations;
using System.Text.Json;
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
    JsonElement? Priority = null
);

internal sealed record SequenceAnswer(string Id, IReadOnlyList<string> Requests);

internal static class SequenceRoutes
{
    /// <summary>Enough for the most bags with the longest ids, even with every character escaped.</summary>
    private const int MostBodyBytes = 256 * 1024;

    public static void MapSequences(this IEndpointRouteBuilder routes) =>
        routes
            .MapPost("/sequences", OpenAsync)
            .Produces<SequenceAnswer>(StatusCodes.Status201Created)
            .WithMetadata(new RequestSizeLimitAttribute(MostBodyBytes))
            .WithTags("Requests")
            .WithName("openSequence")
            .WithSummary("Fetch bags so that they leave in the given order")
            .WithDescription(
                $"A fetch for each of up to {MachineSettings.MostBagsInOneCall} bags, all or none. A further call with the same id adds to its end."
            );

    private static async Task<IResult> OpenAsync(NewSequence body, Change change, CancellationToken cancellation)
    {
        var bags = body.Bags
            ?? throw RefusedException.Invalid("\"bags\" is missing. List their ids in the order in which they are to leave.");
        var result = await change.Store.FetchInSequenceAsync(
            Fields.Id(body.Id, "id"),
            [.. bags.Select((bag, index) => Fields.Id(bag, $"bags[{index}]"))],
            Fields.OptionalId(body.Output, "output"),
            Fields.Priority(body.Priority),
            change.Key,
            cancellation
        );
        return result.Then(sequence => Results.Created((string?)null, new SequenceAnswer(sequence.Id, sequence.Requests)));
    }
}
