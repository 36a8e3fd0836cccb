using Akka.Actor;
using Akka.Event;
using Akka.Hosting;
using AreaActors.Actors.Clustering;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace AreaActors.Actors.Tests;

public sealed class BackgroundFailureTests(PostgresServer postgres) : IClassFixture<PostgresServer>, IDisposable
{
    private readonly Scratch scratch = new();

    [PostgresFact]
    public async Task A_fault_in_a_background_task_is_logged_and_stops_the_host()
    {
        var (url, address) = (postgres.NewDatabase(), $"127.0.0.1:{FreePorts.Next()}");
        await using var node = await TestNode.StartAsync(url, options => options.Cluster.Address = address);
        await node.StatusAsync();

        using var connection = ((PostgresDatabase)Database.Parse(url)).ConnectUnpooled();
        connection.Execute($"UPDATE {Roster.Table} SET departure = 'nonsense'");

        await AssertFailsAsync(node, "membership of the cluster has stopped");
        Assert.True(node.HasLogged("nonsense"));
    }

    [Fact]
    public async Task An_actor_that_nothing_would_restart_stops_the_host()
    {
        await using var node = await TestNode.StartAsync(
            scratch.Db,
            options => options.UseHostActorSystem = true,
            builder => builder.Services.AddAkka("warehouse", akka => akka.ConfigureLoggers(loggers => loggers.ClearLoggers()))
        );

        node.Services.GetRequiredService<ActorSystem>().ActorSelection("/user/area-actors-area-0").Tell(PoisonPill.Instance);

        await AssertFailsAsync(node, "actors have stopped");
    }

    [Fact]
    public async Task Akka_says_a_thing_once_and_only_a_fault_has_a_stack_trace()
    {
        var recorder = new TestNode();
        using var logs = LoggerFactory.Create(logging => logging.AddProvider(recorder));
        using var system = StoreSystem.Create(logs, cluster: null);

        system.Log.Warning("Association with remote system node2 has failed");
        system.Log.Error(new IOException("Broken pipe"), "Writing to 10.0.0.1:40001 went wrong");
        system.Log.Error(new IOException("Broken pipe"), "Writing to 10.0.0.1:40002 went wrong");
        system.Log.Error(new TypeLoadException("connection-string: secret", new InvalidCastException("A bug")), "No plugin");

        await Wait.UntilAsync(() => recorder.HasLogged("No plugin"));
        Assert.Equal(
            [
                "Akka: Writing to 10.0.0.1:40001 went wrong Broken pipe ",
                "Akka: No plugin A bug System.InvalidCastException: A bug",
            ],
            recorder.Logs.Select(log => log.Text)
        );
    }

    public void Dispose()
    {
        Environment.ExitCode = 0;
        scratch.Dispose();
    }

    private static async Task AssertFailsAsync(TestNode node, string reason)
    {
        var lifetime = node.Services.GetRequiredService<IHostApplicationLifetime>();
        await Wait.UntilAsync(() => lifetime.ApplicationStopping.IsCancellationRequested);
        Assert.Contains(reason, node.Node.Failure);
        Assert.Equal(1, Environment.ExitCode);
    }
}
