using AreaActors.Actors.Hosting;
using AreaActors.Domain;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace AreaActors.Testing;

/// <summary>Puts a <see cref="TestRig"/> in a host's services.</summary>
public static class TestRigServices
{
    /// <summary>
    /// Registers the rig's store and its <see cref="TimeProvider"/>. They replace the store, the floor and the clock that the
    /// services have, so call this last. The real store never starts.
    /// </summary>
    /// <param name="services">The host's services.</param>
    /// <param name="rig">The test's.</param>
    public static IServiceCollection UseTestRig(this IServiceCollection services, TestRig rig)
    {
        ArgumentNullException.ThrowIfNull(services);
        ArgumentNullException.ThrowIfNull(rig);
        services
            .Where(service => service.ImplementationType == typeof(StoreService))
            .ToList()
            .ForEach(real => services.Remove(real));
        void Use<T>(T own)
            where T : class => services.RemoveAll<T>().AddSingleton(own);

        Use(rig.Store);
        Use(rig.Clock);
        Use<IStoreNode>(rig.Node);
        Use<IFloor>(rig.Run.World.Floor);
        return services;
    }
}
