using AreaActors.Actors.Hosting;
using AreaActors.Actors.Machines;
using AreaActors.Domain;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace AreaActors.Actors;

/// <summary>Adds a store to a .NET generic host.</summary>
public static class ShuttleStoreServices
{
    /// <summary>The name of the <c>System.Diagnostics.Metrics</c> meter that the store reports to.</summary>
    public const string MeterName = "AreaActors";

    /// <summary>The name of the <c>System.Diagnostics.ActivitySource</c> of the store's calls and their journal writes.</summary>
    public const string ActivitySourceName = StoreTraces.Name;

    /// <summary>
    /// Registers <see cref="IShuttleStore"/>, which starts and stops with the host. The host must also register an
    /// <see cref="IFloor"/>. Wrong settings, or a database that does not fit them, make the host's start throw a
    /// <see cref="Planning.BadInputException"/>.
    /// </summary>
    /// <param name="services">The host's services.</param>
    /// <param name="configure">Changes the options after they have been read from the configuration.</param>
    /// <exception cref="InvalidOperationException">These services have a store already.</exception>
    public static IServiceCollection AddShuttleStore(
        this IServiceCollection services,
        Action<ShuttleStoreOptions>? configure = null
    )
    {
        ArgumentNullException.ThrowIfNull(services);
        if (services.Any(service => service.ServiceType == typeof(StoreNode)))
        {
            throw new InvalidOperationException(
                "AddShuttleStore has already been called, and a host runs one store. "
                    + "Set further options with services.Configure<ShuttleStoreOptions>(...), or give another store its own host."
            );
        }

        var options = services.AddOptions<ShuttleStoreOptions>();
        options.BindConfiguration(ShuttleStoreOptions.Section, binder => binder.ErrorOnUnknownConfiguration = true);
        services.AddLogging().AddMetrics();
        services.AddSingleton(provider => StoreSettings.From(provider.GetRequiredService<IOptions<ShuttleStoreOptions>>()));
        services.TryAddSingleton(new ActorSettings());
        services.AddSingleton<StoreNode>();
        services.AddSingleton<IStoreNode>(provider => provider.GetRequiredService<StoreNode>());
        services.AddSingleton<IShuttleStore>(provider => new ShuttleStore(provider.GetRequiredService<StoreNode>()));
        services.AddHostedService<StoreService>();
        if (configure is not null)
        {
            options.Configure(configure);
        }

        return services;
    }
}
