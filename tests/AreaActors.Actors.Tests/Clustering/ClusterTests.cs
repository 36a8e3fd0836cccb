using Akka.Cluster.Hosting;
using Akka.Hosting;
using Akka.Remote.Hosting;

namespace AreaActors.Actors.Tests;

public sealed class ClusterTests(PostgresServer postgres) : IClassFixture<PostgresServer>, IDisposable
{
    private readonly Scratch scratch = new();

    [PostgresFact]
    public async Task Over_TLS_a_joining_node_takes_a_share_a_stranger_is_kept_out_and_a_leaving_node_hands_over()
    {
        var url = postgres.NewDatabase();
        var ours = new Authority(scratch, "ours");

        // The stranger trusts our nodes, so it is they who must turn it away.
        var theirs = new Authority(scratch, "theirs", alsoTrusted: ours);
        string[] addresses = [.. Enumerable.Range(0, 3).Select(_ => $"127.0.0.1:{FreePorts.Next()}")];
        Task<TestNode> StartAsync(int node, Authority signer) => TestNode.StartAsync(url, options =>
            {
                (options.Cluster.Address, options.Cluster.CertificateFile, options.Cluster.AuthorityFile) = (
                    addresses[node],
                    signer.Issue($"node{node}"),
                    signer.TrustFile
                );
                options.Cluster.Seeds.Add(addresses[0]);
                options.CallTimeout = TimeSpan.FromSeconds(3);
            });

        var first = await StartAsync(0, ours);
        await first.QueueAsync("F", 10);
        await using (var second = await StartAsync(1, ours))
        {
            await using (var stranger = await StartAsync(2, theirs))
            {
                await Wait.UntilAsync(() => first.HasLogged("not signed by an authority"));
                Assert.All(await stranger.Node.GetOwnersAsync(), area => Assert.Null(area.Node));
            }

            await Wait.UntilAsync(async () =>
                (await second.StatusAsync()).Areas.Select(area => area.Node).ToHashSet().SetEquals(addresses[..2])
            );
            await second.FillAsync("G", 8);
            await Retry.ValueAsync(() => first.Store.RequestAsync("F", key: "F"));
            Assert.False(first.HasLogged("Error while decoding") || second.HasLogged("Error while decoding"));

            await first.DisposeAsync();
            Assert.Equal(10, (await second.DeliverAsync("F")).Delivered.Count);
            Assert.Equal(8, (await second.DeliverAsync("G")).Delivered.Count);
            Assert.All((await second.StatusAsync()).Areas, area => Assert.Equal(addresses[1], area.Node));
            Assert.Null(second.Node.Failure);
        }

        TestNode.AssertSound(url, 18);
    }

    [PostgresFact]
    public async Task The_store_spreads_over_the_hosts_own_cluster()
    {
        var port = FreePorts.Next();
        await using var node = await TestNode.StartAsync(
            postgres.NewDatabase(),
            options => options.UseHostActorSystem = true,
            builder =>
                builder.Services.AddAkka("warehouse", akka =>
                    akka.ConfigureLoggers(loggers => loggers.ClearLoggers())
                        .WithRemoting("127.0.0.1", port)
                        .WithClustering(new ClusterOptions { SeedNodes = [$"akka.tcp://warehouse@127.0.0.1:{port}"] })
                )
        );

        await node.FillAsync("F", 2);

        await Wait.UntilAsync(async () => (await node.StatusAsync()).Areas.All(area => area.Node == $"127.0.0.1:{port}"));
    }

    [PostgresFact]
    public async Task A_cluster_port_that_is_taken_is_refused_clearly()
    {
        using var taken = new System.Net.Sockets.TcpListener(System.Net.IPAddress.Loopback, 0);
        taken.Start();

        Assert.Contains(
            "cannot be listened on",
            await TestNode.RefusalAsync(postgres.NewDatabase(), options => options.Cluster.Address = $"{taken.LocalEndpoint}")
        );
    }

    public void Dispose() => scratch.Dispose();
}
