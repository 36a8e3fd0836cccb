using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain;
using AreaActors.Simulation.Floor;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Simulation;

/// <summary>Adds the floor emulator to a .NET generic host.</summary>
public static class EmulatedFloorServices
{
    /// <summary>
    /// Registers an <see cref="IFloor"/> whose shuttles do as they are told, in the time that the layout allows, on the
    /// store's clock. Like hardware it outlives the store: after a restart it carries on from the journalled orders.
    /// </summary>
    /// <param name="services">The services of a host that also calls <see cref="ShuttleStoreServices.AddShuttleStore"/>.</param>
    public static IServiceCollection AddEmulatedFloor(this IServiceCollection services) =>
        services.AddSingleton<IFloor>(provider => Create(provider, mishaps: null));

    internal static RealTimeFloor Create(IServiceProvider provider, Func<FloorOrder, Mishap>? mishaps)
    {
        var settings = provider.GetRequiredService<StoreSettings>();
        return new RealTimeFloor(new FloorEmulator(settings.Layout) { FollowsJournal = true, Mishaps = mishaps }, settings.Speed);
    }
}
