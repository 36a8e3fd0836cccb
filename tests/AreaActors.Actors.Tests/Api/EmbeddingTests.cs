using System.Diagnostics;
using System.Reflection;
using Akka.Actor;
using Akka.Hosting;
using AreaActors.Domain;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace AreaActors.Actors.Tests;

public sealed class EmbeddingTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task The_example_in_the_docs_is_the_one_that_is_compiled_and_it_runs()
    {
        var source = await File.ReadAllTextAsync(Repository.PathOf("tests/AreaActors.Example/Program.cs"));
        Assert.Contains($"```csharp\n{source}```", await File.ReadAllTextAsync(Repository.PathOf("docs/embedding.md")));

        var built = Path.Combine(
            AppContext.BaseDirectory.Replace("AreaActors.Actors.Tests", "AreaActors.Example"),
            "AreaActors.Example.dll"
        );
        using var example = Process.Start(
            new ProcessStartInfo("dotnet", [built]) { WorkingDirectory = scratch.FullName, RedirectStandardOutput = true }
        )!;
        try
        {
            var output = await example.StandardOutput.ReadToEndAsync().WaitAsync(Wait.Timeout);
            await example.WaitForExitAsync();
            Assert.Contains("R1 has its 3 bags", output);
            Assert.Matches("(?s)T6 is at Pack2.*T4 is at Pack2.*T5 is at Pack2", output);
            Assert.Equal(0, example.ExitCode);
        }
        finally
        {
            example.Kill();
        }
    }

    [Fact]
    public async Task The_store_runs_on_the_hosts_own_actor_system()
    {
        await using var node = await TestNode.StartAsync(
            scratch.Db,
            options => options.UseHostActorSystem = true,
            builder => builder.Services.AddAkka("warehouse", akka => akka.ConfigureLoggers(loggers => loggers.ClearLoggers()))
        );

        await node.FillAsync("F", 3);

        Assert.Equal(3, (await node.DeliverAsync("F")).Owed);
        Assert.NotNull(
            await node
                .Services.GetRequiredService<ActorSystem>()
                .ActorSelection("/user/area-actors-coordinator")
                .ResolveOne(Wait.Timeout)
        );
    }

    [Theory]
    [InlineData("Strategy", "fastest", "Strategy")]
    [InlineData("Strategy", "7", "Lean, Paper or Roadmap")]
    [InlineData("Retention", "-1.00:00:00", "ShuttleStore:Retention is -1.00:00:00")]
    [InlineData("MaxQueueLength", "0", "1 or more")]
    [InlineData("PruneHistoryAfter", "00:00:00", "or leave it out")]
    [InlineData("Databse", "store.db", "Databse")]
    [InlineData("UseHostActorSystem", "true", "no ActorSystem is registered")]
    [InlineData("Cluster:Address", "127.0.0.1:7100", "cannot run on the SQLite file")]
    [InlineData("Cluster:Address", "127.0.0.1", "HOST:PORT")]
    [InlineData("Cluster:Seeds:0", "127.0.0.1:7100", "without this node's own address")]
    public async Task A_wrong_setting_stops_the_start_before_anything_is_made(string name, string value, string expected)
    {
        Assert.Contains(
            expected,
            await TestNode.RefusalAsync(scratch.Db, build: builder =>
                builder.Configuration.AddInMemoryCollection([new($"ShuttleStore:{name}", value)])
            )
        );
        Assert.Empty(Directory.GetFiles(scratch.FullName));
    }

    [Fact]
    public async Task A_host_without_a_floor_is_told_how_to_get_one() =>
        Assert.Contains(
            "AddEmulatedFloor",
            await TestNode.RefusalAsync(scratch.Db, build: builder => builder.Services.RemoveAll<IFloor>())
        );

    [Fact]
    public async Task A_second_store_is_refused_and_the_remedy_works()
    {
        var services = new ServiceCollection().AddShuttleStore();
        Assert.Contains(
            "Configure<ShuttleStoreOptions>",
            Assert.Throws<InvalidOperationException>(() => services.AddShuttleStore()).Message
        );

        await using var node = await TestNode.StartAsync(scratch.Db, build: builder =>
            builder.Services.Configure<ShuttleStoreOptions>(options => options.Layout = Layout.Paper)
        );
        Assert.Same(Layout.Paper, node.Store.Layout);
    }

    [Fact]
    public void The_public_surface_has_no_Akka_or_Protobuf_types() =>
        Assert.DoesNotContain(
            Directory.GetFiles(Repository.PathOf("src/AreaActors.Actors"), "PublicAPI.*.txt").SelectMany(File.ReadLines),
            line => line.Contains("Akka.") || line.Contains("Protobuf.")
        );

    [Fact]
    public void Planning_and_Domain_reference_no_Akka()
    {
        static IEnumerable<string> Needs(Assembly assembly) => assembly.GetReferencedAssemblies().Select(needed => needed.Name!);

        Assert.Contains("Akka", Needs(typeof(IShuttleStore).Assembly));
        Assert.DoesNotContain(Needs(typeof(Layout).Assembly).Concat(Needs(typeof(IFloor).Assembly)), name =>
            name.StartsWith("Akka", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_public_kinds_are_numbered_as_the_stored_ones()
    {
        Assert.All(Enum.GetValues<Announcement.Types.Kind>(), kind =>
            Assert.Equal(kind.ToString(), ((StoreEventKind)kind).ToString())
        );
        Assert.All(Enum.GetValues<RequestView.Types.Kind>(), kind =>
            Assert.Equal(kind.ToString(), ((RequestState)kind).ToString())
        );
    }

    public void Dispose() => scratch.Dispose();
}
