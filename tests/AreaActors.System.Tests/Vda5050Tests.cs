using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using AreaActors.Planning;
using MQTTnet;

namespace AreaActors.SystemTests;

/// <summary>The store, the bridge, mosquitto and the vehicles of vda-5050-lib, each a process of its own.</summary>
public sealed class Vda5050Tests : IDisposable
{
    private const string Vehicles = "10";

    private readonly WorkFolder folder = new(Layout.Read(Repository.PathOf("config/vda5050/store.json")));
    private readonly List<IDisposable> started = [];
    private readonly ServeNode node;
    private readonly StoreClient store;

    public Vda5050Tests()
    {
        node = new ServeNode(folder, folder.PathOf("store.db"), speed: 1) { Options = { "--floor", "external" } };
        store = new StoreClient(node.Url);
    }

    private string FleetFile => folder.PathOf("fleet.json");

    [Vda5050Fact]
    public async Task Bags_go_in_and_out_through_kills_and_manual_mode_and_no_two_vehicles_ever_overlap()
    {
        var broker = Keep(new Mosquitto(folder));
        await Task.WhenAll(node.StartAsync(), broker.StartAsync(), InitAsync());
        var fleet = Keep(
            new ToolProcess(
                [Repository.PathOf("config/vda5050/vehicles.mjs"), broker.Url, FleetFile, folder.LayoutFile, "10"],
                program: "node"
            )
        );
        var bridge = Keep(new BridgeProcess(node.Url, broker.Url, FleetFile));
        await bridge.ReadyAsync();
        var second = Keep(new BridgeProcess(node.Url, broker.Url, FleetFile));

        await ArriveAsync(1, 2, 3);
        await SendRubbishAsync(broker, bridge);

        // These vehicles give their factsheet only when asked in their own spelling.
        using (var listener = await broker.ConnectAsync())
        {
            var factsheet = new TaskCompletionSource();
            listener.ApplicationMessageReceivedAsync += _ => Task.FromResult(factsheet.TrySetResult());
            await listener.SubscribeAsync("uagv/v2/virtual/S0001/factsheet");
            await factsheet.Task.WaitAsync(Wait.Timeout);
        }

        Assert.Equal(2, await second.Process.ExitCodeAsync());
        Assert.Contains("Another bridge drives the floor", second.Process.Output);

        await ArriveAsync(4, 5, 6);
        await OrderIsOpenAsync("move");
        bridge.Process.Kill();
        bridge = Keep(new BridgeProcess(node.Url, broker.Url, FleetFile));
        Assert.Equal(6, (await store.SettleAsync()).Stored);

        await MoveByHandAsync(fleet, "b1");

        await ChangeAsync(HttpMethod.Post, "/v1/requests", new() { ["flight"] = "F" });
        await OrderIsOpenAsync("unload");
        broker.Dispose();
        await broker.StartAsync();
        await OrderIsOpenAsync("move");
        node.Process.Kill();
        await node.StartAsync();

        Assert.Equal(6, (await store.SettleAsync()).Delivered);
        await Wait.UntilAsync("no alarm stands", async () => (await ItemsAsync("/v1/alarms")).Count == 0);
        Assert.Empty(await ItemsAsync("/v1/blocked-cells"));
        Assert.False(fleet.HasExited);
        Assert.Equal([$"{Vehicles} vehicles are online."], fleet.Lines);
        bridge.Process.Signal("TERM");
        Assert.Equal(0, await bridge.Process.ExitCodeAsync());
    }

    [Vda5050Fact]
    public async Task The_bridge_takes_a_broker_only_with_a_trusted_certificate_for_its_name_and_the_right_password()
    {
        var authority = new Authority(folder, "brokers");
        var (certificate, key) = ToPem(authority.Issue("localhost"));
        using var hashing = new ToolProcess(
            ["-b", "-c", folder.PathOf("passwords"), "bridge", "right-secret"],
            program: "mosquitto_passwd"
        );
        Assert.Equal(0, await hashing.ExitCodeAsync());
        var broker = Keep(
            new Mosquitto(
                folder,
                $"password_file {folder.PathOf("passwords")}",
                $"certfile {certificate}",
                $"keyfile {key}"
            )
        );
        await Task.WhenAll(node.StartAsync(), broker.StartAsync(), InitAsync());
        BridgeProcess Start(string host, string password, string trusted) =>
            Keep(
                new BridgeProcess(
                    node.Url,
                    $"mqtts://bridge@{host}:{broker.Port}",
                    FleetFile,
                    new() { ["AREAACTORS_BROKER_PASSWORD"] = password },
                    "--broker-authority",
                    trusted
                )
            );

        foreach (
            var (host, password, trusted, words) in new[]
            {
                ("localhost", "right-secret", new Authority(folder, "strangers").TrustFile, "is not trusted"),
                ("127.0.0.1", "right-secret", authority.TrustFile, "is for another name"),
                ("localhost", "wrong-secret", authority.TrustFile, "refuses the bridge"),
            }
        )
        {
            var refused = Start(host, password, trusted).Process;
            Assert.Equal(2, await refused.ExitCodeAsync());
            Assert.Contains(words, refused.Output);
            Assert.DoesNotContain("secret", refused.Output);
        }

        var bridge = Start("localhost", "right-secret", authority.TrustFile);
        await Wait.UntilAsync(() =>
            bridge.Process.HasExited || bridge.Process.Output.Contains("Connected to", StringComparison.Ordinal)
        );
        Assert.Contains("Connected to", bridge.Process.Output);

        // No vehicle runs, so the bridge is ready only once each is written off.
        var own = new StoreClient(bridge.Url);
        Assert.Equal(
            HttpStatusCode.ServiceUnavailable,
            (await Http.TrySendAsync(bridge.Url, HttpCall.Get("/health/ready")))?.Status
        );
        foreach (var vehicle in (await own.DemandAsync(HttpCall.Get("/v1/vehicles"))).Json["items"]!.AsArray())
        {
            await own.DemandAsync(new HttpCall(HttpMethod.Delete, $"/v1/vehicles/{vehicle!["serialNumber"]}", null, null));
        }

        await bridge.ReadyAsync();
    }

    [Vda5050Fact]
    public async Task The_bridge_shows_its_own_certificate_to_a_broker_that_asks_for_one()
    {
        var authority = new Authority(folder, "plant");
        var (brokerPem, brokerKey) = ToPem(authority.Issue("localhost"));
        var own = authority.Issue("bridge");
        var (ownPem, ownKey) = ToPem(own);
        var broker = Keep(
            new Mosquitto(
                folder,
                $"cafile {authority.TrustFile}",
                $"certfile {brokerPem}",
                $"keyfile {brokerKey}",
                "require_certificate true",
                "use_identity_as_username true"
            )
        );
        await Task.WhenAll(node.StartAsync(), broker.StartAsync(), InitAsync());

        foreach (
            var (options, words) in new (string[], string)[]
            {
                ([], "--broker-certificate"),
                (["--broker-certificate", ownPem], "--broker-key"),
                (["--broker-certificate", own], "Connected to"),
                (["--broker-certificate", ownPem, "--broker-key", ownKey], "Connected to"),
            }
        )
        {
            string[] all = ["--broker-authority", authority.TrustFile, .. options];
            var bridge = Keep(new BridgeProcess(node.Url, $"mqtts://localhost:{broker.Port}", FleetFile, null, all)).Process;
            await Wait.UntilAsync(words, () => bridge.Output.Contains(words, StringComparison.Ordinal));
            bridge.Signal("TERM");
            await bridge.ExitCodeAsync();
        }
    }

    public void Dispose()
    {
        started.ForEach(each => each.Dispose());
        node.Dispose();
        folder.Dispose();
    }

    private static async Task SendRubbishAsync(Mosquitto broker, BridgeProcess bridge)
    {
        using var client = await broker.ConnectAsync();
        await client.PublishStringAsync("uagv/v2/virtual/S0001/state", "{\"orderId\":");
        await client.PublishStringAsync("uagv/v2/virtual/S0001/state", new string(' ', 300_000));
        await client.PublishStringAsync("uagv/v2/virtual/S9999/state", "{}");
        await client.PublishStringAsync("vda5050/v3/acme/S1/connection", "{}");
        await Wait.UntilAsync(() => bridge.Process.Output.Contains("and not 3.0", StringComparison.Ordinal));
        Assert.Equal(1, await bridge.ReceivedAsync("unknownVehicle"));
        Assert.Equal((1, 1), (await bridge.ReceivedAsync("malformed"), await bridge.ReceivedAsync("oversized")));
    }

    /// <summary>A person drives the bag's vehicle to a free cell, and then does what the alarms say.</summary>
    private async Task MoveByHandAsync(ToolProcess fleet, string bag)
    {
        await Wait.UntilAsync("all stand still", async () =>
            (await OrdersAsync()).Count == 0 && (await ItemsAsync("/v1/bags")).All(each => each!["vehicle"] is not null)
        );
        var bags = await ItemsAsync("/v1/bags");
        var vehicle = (string)bags.Single(each => (string?)each!["id"] == bag)!["vehicle"]!;
        var x = Enumerable.Range(1, 5).First(x => bags.All(each => each!["cell"]!.ToJsonString() != $"[{x},4]"));

        fleet.Type($"{vehicle} manual");
        await AlarmStandsAsync($"Vehicle {vehicle} is in manual mode");
        fleet.Type($"{vehicle} put {x} 4");
        fleet.Type($"{vehicle} automatic");
        await AlarmStandsAsync($"Vehicle {vehicle} is on ({x},4), which is not where the store has its bag");
        await Wait.UntilAsync("its area is paused", async () =>
            (bool)(await store.DemandAsync(HttpCall.Get("/v1/status"))).Json["areas"]![0]!["paused"]!
        );

        await ChangeAsync(HttpMethod.Put, $"/v1/bags/{bag}/cell", new() { ["cell"] = new JsonArray(x, 4) });
        await Wait.UntilAsync("the alarm is cleared", async () => (await ItemsAsync("/v1/alarms")).Count == 0);
        await ChangeAsync(HttpMethod.Delete, "/v1/pause", null);
    }

    private (string Certificate, string Key) ToPem(string pkcs12File)
    {
        using var certificate = X509CertificateLoader.LoadPkcs12FromFile(pkcs12File, null, X509KeyStorageFlags.Exportable);
        var name = Path.GetFileNameWithoutExtension(pkcs12File);
        return (
            folder.Write($"{name}.crt", certificate.ExportCertificatePem()),
            folder.Write($"{name}.key", certificate.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem())
        );
    }

    private Task<string> InitAsync() =>
        ToolProcess.RunAsync(["vda5050", "init", "--layout", folder.LayoutFile, "--vehicles", Vehicles, "--out", FleetFile]);

    private async Task ArriveAsync(params int[] bags)
    {
        foreach (var bag in bags)
        {
            await ChangeAsync(
                HttpMethod.Post,
                "/v1/bags",
                new()
                {
                    ["id"] = $"b{bag}",
                    ["flight"] = "F",
                    ["input"] = "I1",
                }
            );
        }
    }

    private Task<HttpAnswer> ChangeAsync(HttpMethod method, string path, JsonObject? body) =>
        store.DemandAsync(new HttpCall(method, path, body, $"{Guid.NewGuid()}"));

    private async Task<JsonArray> ItemsAsync(string path) =>
        (await store.DemandAsync(HttpCall.Get(path))).Json["items"]!.AsArray();

    private async Task<List<string?>> OrdersAsync() =>
        [
            .. (await store.DemandAsync(HttpCall.Get("/v1/floor/orders"))).Json["areas"]!
                .AsArray()
                .SelectMany(area => area!["orders"]!.AsArray(), (_, order) => (string?)order!["action"]),
        ];

    private Task OrderIsOpenAsync(string action) =>
        Wait.UntilAsync($"a {action} is open", async () => (await OrdersAsync()).Contains(action));

    private Task AlarmStandsAsync(string words) =>
        Wait.UntilAsync(words, async () =>
            (await ItemsAsync("/v1/alarms")).Any(alarm => ((string)alarm!["text"]!).StartsWith(words, StringComparison.Ordinal))
        );

    private T Keep<T>(T disposable)
        where T : IDisposable
    {
        started.Add(disposable);
        return disposable;
    }
}
