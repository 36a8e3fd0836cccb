using AreaActors.Actors.Hosting;
using AreaActors.Server.Http;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Server.Routes;

/// <summary>These need no key, so they say which part is away but leave the database's own words to the log.</summary>
internal static class HealthRoutes
{
    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        var health = new SharedAnswer<StoreHealth>(TimeSpan.FromMilliseconds(100), () =>
            routes.ServiceProvider.GetRequiredService<IStoreNode>().CheckHealthAsync()
        );
        var group = routes.MapGroup("/health").WithTags("Health");
        group
            .MapGet("/live", Live)
            .Produces<HealthAnswer>()
            .WithName("isLive")
            .WithSummary("Whether the process should be left running");
        group
            .MapGet("/ready", async () => Ready(await health.GetAsync()))
            .Produces<HealthAnswer>()
            .WithName("isReady")
            .WithSummary("Whether the journal, the coordinator and every area answer");
    }

    private static IResult Live(IStoreNode node) =>
        node.Failure is null
            ? Results.Ok(new HealthAnswer("live"))
            : Problems.Of(StatusCodes.Status503ServiceUnavailable, "This node has failed, and is stopping.");

    private static IResult Ready(StoreHealth health)
    {
        if (health.IsReady)
        {
            return Results.Ok(new HealthAnswer("ready"));
        }

        string?[] away =
        [
            health.JournalProblem is null ? null : "the journal",
            health.CoordinatorAnswers ? null : "the coordinator",
            health.SilentAreas.Count == 0 ? null : $"{health.SilentAreas.Count} of the areas",
        ];
        return Problems.Of(
            StatusCodes.Status503ServiceUnavailable,
            $"Not answering: {string.Join(", ", away.OfType<string>())}.",
            new()
            {
                ["journal"] = health.JournalProblem is null,
                ["coordinator"] = health.CoordinatorAnswers,
                ["silentAreas"] = health.SilentAreas,
            }
        );
    }
}
