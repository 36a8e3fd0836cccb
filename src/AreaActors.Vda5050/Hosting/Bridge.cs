using System.Diagnostics.Metrics;
using System.Security.Cryptography;
using AreaActors.Planning;
using AreaActors.Vda5050.Control;
using AreaActors.Vda5050.Fleets;
using AreaActors.Web.Access;
using AreaActors.Web.Floor;
using AreaActors.Web.Hosting;
using AreaActors.Web.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Vda5050.Hosting;

/// <summary>One run of <c>vda5050 bridge</c>.</summary>
/// <param name="store">The store's address.</param>
/// <param name="broker">The vehicles' broker.</param>
/// <param name="fleet">The vehicles.</param>
/// <param name="fleetFile">What messages call the fleet.</param>
internal sealed class Bridge(Uri store, Broker broker, Fleet fleet, string fleetFile)
{
    public const string DefaultUrl = "http://127.0.0.1:5090";
    public const string NeedsNoConvoys =
        "VDA 5050 cannot start vehicles together. Set \"convoys\": false under \"shuttle\" in the layout.";

    private readonly string runId = RandomNumberGenerator.GetHexString(10, lowercase: true);
    private readonly BridgeRoutes routes = new();

    /// <summary>Runs until it is told to stop, which gives null, or loses the floor, which gives the reason.</summary>
    /// <exception cref="BadInputException">A setting is wrong, or the store or the broker refuses this bridge.</exception>
    public async Task<string?> RunAsync(IConfiguration settings, TextWriter error, CancellationToken cancellation)
    {
        var options = ServerSettings.Bind<ServerOptions>(settings, ServerOptions.Section);
        options.Check();
        var addresses = ListenAddresses.Read(settings, options, DefaultUrl);
        var builder = WebServer.CreateBuilder(settings, options, addresses);
        builder.Services.AddRouting().AddLogAndMetrics(settings, options, error, BridgeMetrics.MeterName);
        await using var app = builder.Build();
        await using var log = new BridgeLog(app.Logger);
        var metrics = new BridgeMetrics(app.Services.GetRequiredService<IMeterFactory>(), () =>
            routes.Vehicles().Select(vehicle => vehicle.State)
        );
        app.UseMiddleware<AccessGuard>();
        app.UseRouting();
        app.MapPrometheusScrapingEndpoint();
        routes.Map(app, log);

        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, app.Lifetime.ApplicationStopping);
        using var client = new FloorClient(store, options.FloorKey ?? options.ApiKey, log);
        try
        {
            await ListenAsync(app, addresses, cancellation);
            return await DriveAsync(client, metrics, log, stopping.Token);
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            return null;
        }
    }

    private static async Task ListenAsync(WebApplication app, ListenAddresses addresses, CancellationToken cancellation)
    {
        try
        {
            await WebServer.StartAsync(app, addresses, cancellation);
        }
        catch (BadInputException problem) when (problem.InnerException is IOException)
        {
            throw new BadInputException($"{problem.Message} Another bridge may have it, and a store takes only one.", problem);
        }
    }

    private async Task<string> DriveAsync(
        FloorClient client,
        BridgeMetrics metrics,
        BridgeLog log,
        CancellationToken cancellation
    )
    {
        var layout = await client.GetLayoutAsync(cancellation);
        if (layout.Convoys)
        {
            throw new BadInputException($"The store at {store} plans convoys. {NeedsNoConvoys}");
        }

        var site = FleetFile.SiteFor(fleet, layout, fleetFile);
        var shared = new SharedControl(new FleetControl(site, fleet, runId));
        var lease = new Lease(client, runId, shared, metrics, log);
        await lease.TakeAsync(store, cancellation);

        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var link = new StoreLink(client, shared, metrics);
        List<Task> loops = [lease.KeepAsync(ending.Token)];
        try
        {
            var lastEvent = await link.EnterBagsAsync(ending.Token);
            routes.Shared = shared;
            loops.AddRange(
                link.TakeCorrectionsAsync(lastEvent, ending.Token),
                link.TakeOrdersAsync(ending.Token),
                link.SendReportsAsync(ending.Token),
                link.SendPausesAsync(log, ending.Token),
                new BrokerLink(broker, fleet, site, shared, metrics, log).RunAsync(runId, ending.Token),
                ReviewAsync(shared, () => log.Driving(fleet.Vehicles.Count, layout.Name), ending.Token)
            );
            await await Task.WhenAny(loops);
            return "This bridge has lost the floor: another has taken it, or the store was restored or has another layout. Start it again if no other runs.";
        }
        finally
        {
            await ending.CancelAsync();
            await Task.WhenAll(loops).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await lease.GiveBackAsync();
        }
    }

    private static async Task ReviewAsync(SharedControl shared, Action rollCalled, CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(FleetControl.ReviewMs));
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            shared.Change(control =>
            {
                var hadCalledRoll = control.HasCalledRoll;
                control.Review();
                if (control.HasCalledRoll != hadCalledRoll)
                {
                    rollCalled();
                }
            });
        }
    }
}
