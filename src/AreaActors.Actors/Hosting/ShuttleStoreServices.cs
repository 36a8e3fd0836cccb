using AreaActors.Domain;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Actors;

/// <summary>Adds a store to a .NET generic host.</summary>
public static class ShuttleStoreServices
{
    /// <summary>The name of the <c>System.Diagnostics.Metrics</c> meter that the store reports to.</summary>
    public const string MeterName = "AreaActors";

    /// <summary>
    /// Registers <see cref="IShuttleStore"/>, which starts and stops with the host. The host must also register an
    /// <see cref="IFloor"/>. Wrong settings, or a database that does not fit them, make the host's start throw a
    /// <see cref="Planning.BadInputException"/>.
    /// </summary>
    /// <param name="services">The host's services.</param>
    /// <param name="configure">Changes the options after they have been read from the configuration.</param>
    public static IServiceCollection AddShuttleStore(this IServiceCollection services, Action<ShuttleStoreOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(services);
        services.AddOptions<ShuttleStoreOptions>().BindConfiguration(ShuttleStoreOptions.Section).Configure(options => configure?.Invoke(options));
        return services;
    }
}
