using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Nodes;
using AreaActors.Actors;
using AreaActors.Web.Access;
using AreaActors.Web.Settings;

namespace AreaActors.Server.Tests;

public sealed class SettingsTests
{
    private static readonly Dictionary<string, string?> None = [];

    [Fact]
    public void The_sample_settings_are_the_defaults()
    {
        var sample = ServerSettings.Gather(Repository.PathOf("config/serve.json"), None, None);

        Assert.Equal(
            JsonSerializer.Serialize(new ServerOptions()),
            JsonSerializer.Serialize(ServerSettings.Bind<ServerOptions>(sample, "Server"))
        );
        Assert.Equal(
            JsonSerializer.Serialize(new ShuttleStoreOptions()),
            JsonSerializer.Serialize(ServerSettings.Bind<ShuttleStoreOptions>(sample, "ShuttleStore"))
        );
        Assert.Equal(ListenAddresses.Default, sample["Urls"]);
    }

    [Fact]
    public void Options_win_over_the_environment_and_that_over_the_file()
    {
        var environment = new Dictionary<string, string?>
        {
            ["AREAACTORS_DB"] = "environment.db",
            ["AREAACTORS_API_KEY"] = "api\n",
            ["AREAACTORS_FLOOR_KEY"] = "floor",
            ["ShuttleStore__LayoutFile"] = "environment.json",
            ["Server__LogFormat"] = "",
            ["ENVIRONMENT"] = "Development",
        };
        var options = new Dictionary<string, string?>
        {
            ["ShuttleStore:Database"] = "option.db",
            ["ShuttleStore:LayoutFile"] = null,
            ["ShuttleStore:Cluster:Seeds:0"] = "only:1",
        };

        var settings = ServerSettings.Gather(Repository.PathOf("config/serve-cluster.json"), environment, options);

        var (server, store) = (
            ServerSettings.Bind<ServerOptions>(settings, "Server"),
            ServerSettings.Bind<ShuttleStoreOptions>(settings, "ShuttleStore")
        );
        Assert.Equal(("api", "floor", LogFormat.Json), (server.ApiKey, server.FloorKey, server.LogFormat));
        Assert.Equal(("option.db", "environment.json"), (store.Database, store.LayoutFile));
        Assert.Null(settings["Environment"]);
        Assert.Equal(["only:1"], store.Cluster.Seeds);
        Assert.Equal("environment.db", ServerSettings.Gather(null, environment, None)["ShuttleStore:Database"]);
    }

    [Fact]
    public async Task Logs_can_be_JSON_and_metrics_go_to_a_collector_that_is_named()
    {
        using var collector = new TcpListener(IPAddress.Loopback, 0);
        collector.Start();
        await using var store = await TestStore.StartAsync(
            ("Server:LogFormat", "json"),
            ("Server:LogLevel", "Debug"),
            ("OTEL_EXPORTER_OTLP_ENDPOINT", $"http://{collector.LocalEndpoint}"),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_METRIC_EXPORT_INTERVAL", "200")
        );
        await store.AddBagAsync("logged");
        await store.WaitForStateAsync("/v1/bags/logged", "stored");

        using (var exporter = await collector.AcceptTcpClientAsync().WaitAsync(Wait.Timeout))
        {
            Assert.StartsWith("POST /v1/metrics", await new StreamReader(exporter.GetStream()).ReadLineAsync());
            collector.Stop();
        }

        await store.StopAsync();
        Assert.Contains(
            store.Log.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!).ToList(),
            line => (string?)line["Bag"] == "logged"
        );
    }
}
