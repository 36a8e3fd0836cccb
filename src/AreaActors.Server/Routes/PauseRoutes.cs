using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Planning.Text;
using AreaActors.Server.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace AreaActors.Server.Routes;

internal sealed record PauseAnswer(bool Paused, IReadOnlyList<string> Areas);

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
        pauses
            .MapPut("/areas/{id}/pause", (string id, Change change, IStoreNode node, CancellationToken cancellation) =>
                PauseAsync(Known(id, node), change, cancellation)
            )
            .Produces<PauseAnswer>()
            .WithName("pauseArea")
            .WithSummary("Pause one area")
            .WithDescription(Meaning);
        pauses
            .MapDelete("/areas/{id}/pause", (string id, Change change, IStoreNode node, CancellationToken cancellation) =>
                ResumeAsync(Known(id, node), change, cancellation)
            )
            .Produces<PauseAnswer>()
            .WithName("resumeArea")
            .WithSummary("Resume one area");
    }

    private static async Task<IResult> PauseAsync(string? area, Change change, CancellationToken cancellation) =>
        (await change.Store.PauseAsync(area, change.Key, cancellation)).Then(areas => Results.Ok(new PauseAnswer(true, areas)));

    private static async Task<IResult> ResumeAsync(string? area, Change change, CancellationToken cancellation) =>
        (await change.Store.ResumeAsync(area, change.Key, cancellation)).Then(areas => Results.Ok(new PauseAnswer(false, areas)));

    /// <summary>The server decodes all of a path but its slashes.</summary>
    private static string Known(string id, IStoreNode node) =>
        node.Layout.Areas.FirstOrDefault(area =>
            area.Id == id || area.Id == id.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase)
        )?.Id
        ?? throw new RefusedException(
            new Refusal(RefusalKind.NotFound, $"The layout has no area {Wording.Quote(id)}. /v1/status lists the areas.")
        );
}
