using AreaActors.Server.Access;
using AreaActors.Server.Floor;
using AreaActors.Server.Http;
using AreaActors.Server.Page;
using AreaActors.Server.Routes;
using AreaActors.Server.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Server.Hosting;

/// <summary>The middleware that a call passes, and the list of routes.</summary>
internal static class HttpApi
{
    public static void AddHttpApi(this IServiceCollection services, ServerOptions options)
    {
        services.AddRouting();
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(json => WireJson.Configure(json.SerializerOptions));
        services.AddLimits(options);
        services.AddApiDocument();
        services.AddSingleton<AreaQueries>();
        services.AddSingleton<FloorWatch>();
        services.AddSingleton<OutstandingOrders>();
    }

    public static void UseHttpApi(this WebApplication app)
    {
        app.UseMiddleware<ProblemMiddleware>();
        app.Use(BagPath.KeepEscaped);
        app.UseMiddleware<AccessGuard>();
        app.UseRouting();
        app.UseRateLimiter();

        var calls = app.MapGroup("/v1").RequireRateLimiting(Limits.Calls);
        calls.MapBags();
        calls.MapRequests();
        calls.MapCells();
        calls.MapPauses();
        calls.MapAlarms();
        calls.MapStatus();
        calls.MapEvents();
        calls.MapView();
        app.MapFloor();
        app.MapHealth();
        app.MapPrometheusScrapingEndpoint();
        app.MapApiDocument();
        app.MapPage();
    }
}
