using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Planning.Text;
using AreaActors.Server.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace AreaActors.Server.Routes;

internal sealed record PauseAnswer(bool Paused, IReadOnlyList<string> Areas);

internal sealed record DrainAnswer(string Deck, bool Draining);

internal static class PauseRoutes
{
    private const string Meaning =
        "No move, load or unload is released. What is released finishes, so this is no safety stop. Calls are still taken.";

    public static void MapPauses(this IEndpointRouteBuilder routes)
    {
        var pauses = routes.MapGroup("").WithTags("Pauses");
        pauses
            .MapPut("/pause", (Change change, CancellationToken cancellation) => PauseAsync(null, change, cancellation))
            .Produces<PauseAnswer>()
            .WithName("pauseStore")
            .WithSummary("Pause every area")
            .WithDescription(Meaning);
        pauses
            .MapDelete("/pause", (Change change, CancellationToken cancellation) => ResumeAsync(null, change, cancellation))
            .Produces<PauseAnswer>()
            .WithName("resumeStore")
            .WithSummary("Resume every area, however it was paused");
        pauses.MapPausesOf("area", "Area");
        pauses.MapPausesOf("deck", "Deck");
        pauses
            .MapPut("/decks/{id}/drain", async (string id, Change change, IStoreNode node, CancellationToken cancellation) =>
                (await change.Store.DrainAsync(Known("deck", id, node), change.Key, cancellation)).Then(deck =>
                    Results.Ok(new DrainAnswer(deck, true))
                )
            )
            .Produces<DrainAnswer>()
            .WithName("drainDeck")
            .WithSummary("Leave a deck out of the input *")
            .WithDescription(
                "It empties as its bags are asked for. Bags for its own inputs are still taken. 409 for the last deck that is not draining."
            );
        pauses
            .MapDelete("/decks/{id}/drain", async (string id, Change change, IStoreNode node, CancellationToken cancellation) =>
                (await change.Store.RefillAsync(Known("deck", id, node), change.Key, cancellation)).Then(deck =>
                    Results.Ok(new DrainAnswer(deck, false))
                )
            )
            .Produces<DrainAnswer>()
            .WithName("refillDeck")
            .WithSummary("Take a deck into the input * again");
    }

    private static void MapPausesOf(this RouteGroupBuilder pauses, string kind, string inOperationNames)
    {
        pauses
            .MapPut($"/{kind}s/{{id}}/pause", (string id, Change change, IStoreNode node, CancellationToken cancellation) =>
                PauseAsync(Known(kind, id, node), change, cancellation)
            )
            .Produces<PauseAnswer>()
            .WithName($"pause{inOperationNames}")
            .WithSummary($"Pause one {kind}")
            .WithDescription(Meaning);
        pauses
            .MapDelete($"/{kind}s/{{id}}/pause", (string id, Change change, IStoreNode node, CancellationToken cancellation) =>
                ResumeAsync(Known(kind, id, node), change, cancellation)
            )
            .Produces<PauseAnswer>()
            .WithName($"resume{inOperationNames}")
            .WithSummary($"Resume one {kind}");
    }

    private static async Task<IResult> PauseAsync(string? area, Change change, CancellationToken cancellation) =>
        (await change.Store.PauseAsync(area, change.Key, cancellation)).Then(areas => Results.Ok(new PauseAnswer(true, areas)));

    private static async Task<IResult> ResumeAsync(string? area, Change change, CancellationToken cancellation) =>
        (await change.Store.ResumeAsync(area, change.Key, cancellation)).Then(areas => Results.Ok(new PauseAnswer(false, areas)));

    /// <summary>The server decodes all of a path but its slashes.</summary>
    private static string Known(string kind, string id, IStoreNode node) =>
        (kind == "deck" ? node.Layout.Decks.Select(deck => deck.Id) : node.Layout.Areas.Select(area => area.Id)).FirstOrDefault(
            known => known == id || known == id.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase)
        )
        ?? throw new RefusedException(
            new Refusal(RefusalKind.NotFound, $"The layout has no {kind} {Wording.Quote(id)}. /v1/status lists the {kind}s.")
        );
}
