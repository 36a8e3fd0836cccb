using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain;
using AreaActors.Server.Http;
using AreaActors.Simulation;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Server.Faults;

internal sealed record StallBody(string Bag);

internal sealed record JamBody(string Port);

/// <summary>Puts <see cref="ServedFaults"/> into the floor and the routes.</summary>
internal static class FaultRoutes
{
    private static readonly Refusal Lost = new(
        RefusalKind.Unavailable,
        "An injected fault lost the call or its answer. The change may have taken effect. Repeat it with the same idempotency key."
    );

    public static void AddFaultyFloor(this IServiceCollection services, string faults, long seed)
    {
        var kinds = ServedFaults.Parse(faults);
        services.AddSingleton(provider => new ServedFaults(provider.GetRequiredService<StoreSettings>().Layout, kinds, seed));
        services.AddSingleton<IFloor>(provider =>
            EmulatedFloorServices.Create(provider, provider.GetRequiredService<ServedFaults>().MishapOf)
        );
        services.AddHostedService<StandInOperator>();
    }

    /// <summary>Does nothing unless the server was started with faults.</summary>
    /// <param name="routes">Gets the routes for scripted faults, which no fault strikes.</param>
    /// <param name="calls">Its changes may be lost.</param>
    public static void MapFaults(this IEndpointRouteBuilder routes, RouteGroupBuilder calls)
    {
        if (routes.ServiceProvider.GetService<ServedFaults>() is not { } faults)
        {
            return;
        }

        calls.AddEndpointFilter(
            (context, next) =>
                context.Arguments.OfType<Change>().Any() ? MayLoseAsync(faults, () => next(context)) : next(context)
        );
        var scripted = routes.MapGroup("/v1/faults").RequireRateLimiting(Limits.Calls).WithTags("Faults");
        scripted
            .MapPost("/stall", (StallBody body) => Done(() => faults.Script.StallNextMove(Fields.Id(body.Bag, "bag"))))
            .Produces(StatusCodes.Status204NoContent)
            .WithName("stallNextMove")
            .WithSummary("Have a bag's shuttle break down on its next move");
        scripted
            .MapPost("/jam", (JamBody body) => Done(() => faults.Script.Jam(Fields.Id(body.Port, "port"))))
            .Produces(StatusCodes.Status204NoContent)
            .WithName("jamPort")
            .WithSummary("Have the next load or unload at an input or an output jam");
    }

    private static IResult Done(Action script)
    {
        script();
        return Results.NoContent();
    }

    private static async ValueTask<object?> MayLoseAsync(ServedFaults faults, Func<ValueTask<object?>> change)
    {
        var (isCallLost, isAnswerLost) = faults.DrawForChange();
        var answer = isCallLost ? null : await change();
        return isCallLost || isAnswerLost ? Refusals.Of(Lost) : answer;
    }
}
