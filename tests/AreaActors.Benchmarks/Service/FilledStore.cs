using AreaActors.Actors;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Simulation;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace AreaActors.Benchmarks;

/// <summary>Makes a large store by adopting its bags through the public calls of an embedded one, which is quicker than HTTP.</summary>
internal static class FilledStore
{
    /// <summary>It is left paused and stopped, and remembers a key for each bag. Bags that follow one another lie in different areas.</summary>
    /// <param name="layout">The store's.</param>
    /// <param name="database">An empty one.</param>
    /// <param name="bags">The flight of each, and in how long that is due.</param>
    /// <param name="then">Further calls.</param>
    public static async Task MakeAsync(
        Layout layout,
        string database,
        IReadOnlyList<(string Flight, TimeSpan? DueIn)> bags,
        Func<IShuttleStore, Task>? then = null
    )
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddEmulatedFloor();
        builder.Services.AddShuttleStore(options =>
            (options.Layout, options.Database, options.CallTimeout) = (layout, database, TimeSpan.FromMinutes(5))
        );
        using var host = builder.Build();
        await host.StartAsync();
        var store = host.Services.GetRequiredService<IShuttleStore>();
        Assert.Null((await store.PauseAsync()).Refusal);
        var places = layout
            .Areas.Select((_, area) => new AreaShape(layout, area))
            .SelectMany(shape =>
                shape
                    .Grid.StorageCells.Take(shape.Capacity)
                    .Select((cell, place) => (Cell: shape.Grid.CellAt(cell), Place: place))
            )
            .OrderBy(cell => cell.Place)
            .Select(cell => cell.Cell);
        await Parallel.ForEachAsync(
            places.Zip(bags).Index(),
            new ParallelOptions { MaxDegreeOfParallelism = 512 },
            async (adopted, cancellation) =>
            {
                var (id, (cell, bag)) = ($"H{adopted.Index:D9}", adopted.Item);
                Assert.Null(
                    (
                        await store.AdoptAsync(id, bag.Flight, cell, DateTimeOffset.UtcNow + bag.DueIn, key: id, cancellation)
                    ).Refusal
                );
            }
        );
        await (then?.Invoke(store) ?? Task.CompletedTask);
        await host.StopAsync();
    }
}
