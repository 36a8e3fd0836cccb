using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain;
using AreaActors.Server.Floor;
using AreaActors.Server.Http;
using AreaActors.Simulation.Conformance;
using AreaActors.Web.Access;
using AreaActors.Web.Hosting;
using AreaActors.Web.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Server.Hosting;

/// <summary>The real floor routes with the conformance check behind them, for a controller to take for a store.</summary>
internal static class FloorCheckServer
{
    /// <summary>Waits for a controller's first poll, and then checks it.</summary>
    /// <param name="areas">The layout and the clock.</param>
    /// <param name="settings">Where to listen, and the keys, as for <c>serve</c>.</param>
    /// <param name="log">Is told the address, and of each part that went well.</param>
    /// <param name="cancellation">Stops the check.</param>
    /// <returns>Null if the controller kept every rule.</returns>
    public static async Task<Breach?> RunAsync(
        StandInAreas areas,
        IConfiguration settings,
        TextWriter log,
        CancellationToken cancellation
    )
    {
        var drill = new FloorDrill(areas);
        var options = ServerSettings.Bind<ServerOptions>(settings, ServerOptions.Section);
        options.Floor = FloorKind.External;
        options.Check();
        var addresses = ListenAddresses.Read(settings, options);
        await using var app = Build(areas, settings, options, addresses);
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception problem) when (addresses.Explain(problem) is { } explained)
        {
            throw explained;
        }

        await log.WriteLineAsync(
            $"Listening on {string.Join(" and ", app.Urls)} for a controller, with an empty grid of {areas.Layout.Name}."
        );
        await areas.Polled.WaitAsync(cancellation);
        var breach = await drill.RunAsync(new PolledFloor(), part => log.WriteLine($"Passed: {part}."), cancellation);
        await app.StopAsync(cancellation);
        return breach;
    }

    private static WebApplication Build(
        StandInAreas areas,
        IConfiguration settings,
        ServerOptions options,
        ListenAddresses addresses
    )
    {
        var builder = WebServer.CreateBuilder(settings, options, addresses);
        var services = builder.Services;
        services.AddSingleton<IAreaAccess>(areas).AddSingleton<IFloor, PolledFloor>();
        services.AddSingleton<AreaQueries>().AddSingleton<OutstandingOrders>();
        services.Configure<ShuttleStoreOptions>(store => store.Speed = areas.Speed);
        HttpApi.AddConventions(services, options);

        var app = builder.Build();
        app.UseMiddleware<AccessGuard>();
        app.UseMiddleware<ProblemMiddleware>();
        app.UseRouting();
        app.UseRateLimiter();
        app.Use(UnreadInput.RefuseAsync);
        app.MapFloor();
        return app;
    }
}
