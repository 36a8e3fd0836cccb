// Every test has a whole server to run, and the browser tests a browser too.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace AreaActors.Server.Tests;

/// <summary>One server for the tests that can keep to ids of their own.</summary>
[CollectionDefinition(nameof(SharedStore))]
public sealed class SharedStore : IAsyncLifetime, ICollectionFixture<SharedStore>
{
    internal TestStore Store { get; private set; } = null!;

    public async Task InitializeAsync() => Store = await TestStore.StartAsync(("ShuttleStore:LayoutFile", null));

    public async Task DisposeAsync() => await Store.DisposeAsync();
}
