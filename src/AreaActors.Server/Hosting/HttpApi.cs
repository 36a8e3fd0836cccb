using System.Diagnostics;
using System.Diagnostics.Metrics;
using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain;
using AreaActors.Server.Faults;
using AreaActors.Server.Floor;
using AreaActors.Server.Http;
using AreaActors.Server.Page;
using AreaActors.Server.Routes;
using AreaActors.Web.Http;
using AreaActors.Web.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace AreaActors.Server.Hosting;

/// <summary>
/// The routes and the middleware that a call passes. They have services of their own, so that their JSON options, errors,
/// limits and OpenAPI document neither change the host's nor are changed by them.
/// </summary>
internal sealed class HttpApi : IDisposable
{
    private readonly ServiceProvider services;
    private readonly RequestDelegate pipeline;
    private readonly int maxBodyBytes;

    public HttpApi(IServiceProvider host, ServerOptions options)
    {
        maxBodyBytes = options.MaxBodyBytes;
        services = Register(host, options).BuildServiceProvider();
        var app = new ApplicationBuilder(services);
        app.UseMiddleware<ProblemMiddleware>();
        app.Use(BagPath.KeepEscaped);
        app.UseRouting();
        app.UseRateLimiter();
        app.Use(UnreadInput.RefuseAsync);
        app.UseEndpoints(Map);
        pipeline = app.Build();
    }

    /// <summary>Answers a call whose <see cref="HttpRequest.PathBase"/> is the mount's path.</summary>
    public async Task AnswerAsync(HttpContext context)
    {
        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } body)
        {
            body.MaxRequestBodySize = maxBodyBytes;
        }

        // The call is routed anew. The endpoint that it finds stays set, so that metrics and traces name the real route.
        context.SetEndpoint(null);
        context.Request.RouteValues = [];
        var hostServices = context.RequestServices;
        context.RequestServices = services;
        try
        {
            await pipeline(context);
        }
        finally
        {
            context.RequestServices = hostServices;
        }
    }

    public void Dispose() => services.Dispose();

    /// <summary>How every route reads bodies, words errors and limits its callers.</summary>
    public static void AddConventions(IServiceCollection own, ServerOptions options)
    {
        own.AddLogging().AddRouting();
        own.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        own.ConfigureHttpJsonOptions(json => WireJson.Configure(json.SerializerOptions));
        own.AddLimits(options);
    }

    private static ServiceCollection Register(IServiceProvider host, ServerOptions options)
    {
        // What is registered as an instance stays the host's to dispose of.
        var own = new ServiceCollection();
        void Borrow<T>()
            where T : class => own.AddSingleton(host.GetRequiredService<T>());
        Borrow<ILoggerFactory>();
        Borrow<IMeterFactory>();
        Borrow<DiagnosticListener>();
        Borrow<IHostEnvironment>();
        Borrow<IHostApplicationLifetime>();
        Borrow<IFloor>();
        Borrow<IStoreNode>();
        Borrow<IAreaAccess>();
        Borrow<IShuttleStore>();
        Borrow<FloorWatch>();
        Borrow<OutstandingOrders>();

        if (host.GetService<ServedFaults>() is { } faults)
        {
            own.AddSingleton(faults);
        }

        AddConventions(own, options);
        own.AddApiDocument();
        return own;
    }

    private static void Map(IEndpointRouteBuilder routes)
    {
        var calls = routes.MapGroup("/v1").RequireRateLimiting(Limits.Calls);
        routes.MapFaults(calls);
        calls.MapBags();
        calls.MapRequests();
        calls.MapSequences();
        calls.MapCells();
        calls.MapClearing();
        calls.MapPauses();
        calls.MapAlarms();
        calls.MapStatus();
        calls.MapEvents();
        calls.MapView();
        routes.MapFloor().MapController();
        routes.MapHealth();
        routes.MapApiDocument();
        routes.MapPage();
    }
}
