using AreaActors.Actors;
using AreaActors.Simulation;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace AreaActors.Testing.Tests;

public sealed class RigStoreBehaviour : StoreBehaviour
{
    protected override Task RunAsync(Func<IShuttleStore, Task> host, Action<ShuttleStoreOptions>? configure = null) =>
        TestRig.ForSeedsAsync(new() { Configure = configure }, 1, rig => host(rig.Store));
}

public sealed class RealStoreBehaviour : StoreBehaviour
{
    protected override async Task RunAsync(Func<IShuttleStore, Task> host, Action<ShuttleStoreOptions>? configure = null)
    {
        using var folder = new TempFolder();
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder
            .Services.AddEmulatedFloor()
            .AddShuttleStore(options =>
            {
                (options.LayoutFile, options.Database) = (Repository.LayoutPath("tiny"), folder.PathOf("store.db"));
                (options.Speed, options.CallTimeout) = (200, Wait.Timeout);
                configure?.Invoke(options);
            });
        using var real = builder.Build();
        await real.StartAsync();
        try
        {
            await host(real.Services.GetRequiredService<IShuttleStore>()).WaitAsync(Wait.Timeout);
        }
        finally
        {
            await real.StopAsync();
        }
    }
}
