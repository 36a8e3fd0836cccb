using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Server.Faults;
using AreaActors.Server.Floor;
using AreaActors.Server.Http;
using AreaActors.Simulation;
using AreaActors.Web.Access;
using AreaActors.Web.Hosting;
using AreaActors.Web.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace AreaActors.Server.Hosting;

/// <summary>A store behind HTTP: what <c>serve</c> runs.</summary>
internal sealed class StoreServer : IAsyncDisposable
{
    private readonly WebApplication app;
    private bool isStopped;

    private StoreServer(WebApplication app) => this.app = app;

    /// <summary>Where it listens, with the ports that it was given.</summary>
    public IReadOnlyList<string> Urls => [.. app.Urls];

    /// <param name="settings">The store's and the server's.</param>
    /// <param name="log">Takes the log.</param>
    /// <param name="addServices">Adds services or replaces some, as <c>serve</c> does for its demo.</param>
    /// <param name="cancellation">Ends the start.</param>
    /// <exception cref="BadInputException">
    /// A setting is wrong, an address cannot be had, or the database does not fit.
    /// </exception>
    public static async Task<StoreServer> StartAsync(
        IConfiguration settings,
        TextWriter log,
        Action<IServiceCollection> addServices,
        CancellationToken cancellation = default
    )
    {
        var options = ServerSettings.Bind<ServerOptions>(settings, ServerOptions.Section);
        options.Check();

        // The store binds its own options, but passes over a misspelt name.
        var store = ServerSettings.Bind<ShuttleStoreOptions>(settings, ShuttleStoreOptions.Section);
        if (options.Faults is not null && store.Cluster.Address is not null)
        {
            throw new BadInputException(
                "--faults is for one node, since each has its own emulator. Leave it out, or leave out --cluster."
            );
        }

        var addresses = ListenAddresses.Read(settings, options);

        var server = new StoreServer(Build(settings, options, addresses, log, addServices));
        await WebServer.StartAsync(server.app, addresses, cancellation);
        return server;
    }

    /// <summary>
    /// Serves until the token is cancelled or the node stops itself. Gives the reason in that case, and else null.
    /// </summary>
    public async Task<string?> RunAsync(CancellationToken cancellation)
    {
        var node = app.Services.GetRequiredService<IStoreNode>();
        var work = app.Services.GetServices<IHostedService>().OfType<BackgroundService>().ToList();
        await app.WaitForShutdownAsync(cancellation);
        isStopped = true;

        // The host logs such a fault and stops, but as if all were well.
        var hasFaulted = work.Exists(service => service.ExecuteTask is { IsFaulted: true });
        return node.Failure ?? (hasFaulted ? "A background task failed. See the log." : null);
    }

    public async ValueTask DisposeAsync()
    {
        if (!isStopped)
        {
            isStopped = true;
            await app.StopAsync();
        }

        await app.DisposeAsync();
    }

    private static WebApplication Build(
        IConfiguration settings,
        ServerOptions options,
        ListenAddresses addresses,
        TextWriter log,
        Action<IServiceCollection> addServices
    )
    {
        var builder = WebServer.CreateBuilder(settings, options, addresses);
        var services = builder.Services;
        services.AddLogAndMetrics(settings, options, log, ShuttleStoreServices.MeterName);
        services.KeepEverySeries();
        services.AddShuttleStore(store =>
        {
            // Only a floor that the user has named may replace the one that the store has.
            var named = options.Floor == FloorKind.Emulator ? StoreFloor.Emulator : StoreFloor.External;
            store.ChangeFloorTo = settings[$"{ServerOptions.Section}:Floor"] is null ? store.ChangeFloorTo : named;
            store.IsDemo = options.Demo;
        });
        services.AddShuttleStoreApi();
        if (options.Faults is { } faults)
        {
            services.AddFaultyFloor(faults, options.Seed ?? 1);
        }
        else if (options.Floor == FloorKind.Emulator)
        {
            services.AddEmulatedFloor();
        }
        else
        {
            services.AddSingleton<IFloor, PolledFloor>();
        }

        addServices(services);
        var app = builder.Build();

        // The guard must judge the very path that will be routed.
        app.Use(BagPath.KeepEscaped);
        app.UseMiddleware<AccessGuard>();
        app.UseRouting();
        app.MapPrometheusScrapingEndpoint();

        // The guard has checked the keys by then.
        app.MapShuttleStore("/").AllowAnonymous();
        return app;
    }
}
