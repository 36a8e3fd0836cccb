using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Cli.Demo;
using AreaActors.Domain.Machines;
using AreaActors.Server.Hosting;
using AreaActors.Server.Http;
using AreaActors.Web.Settings;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace AreaActors.Server.Tests;

/// <summary>
/// A real server on a loopback port, with a SQLite file of its own. Unless told otherwise: the tiny layout, at 200 times the
/// speed.
/// </summary>
internal sealed class TestStore : IAsyncDisposable
{
    private readonly Dictionary<string, string?> settings;
    private readonly StringWriter log = new();
    private readonly TextWriter logWriter;
    private StoreServer? server;

    private TestStore((string Name, string? Value)[] changes)
    {
        logWriter = TextWriter.Synchronized(log);
        settings = new()
        {
            ["Urls"] = $"http://127.0.0.1:{FreePorts.Next()}",
            ["ShuttleStore:Database"] = Folder.PathOf("store.db"),
            ["ShuttleStore:LayoutFile"] = Repository.LayoutPath("tiny"),
            ["ShuttleStore:Speed"] = "200",

            // A crowded test machine must not look like an outage.
            ["ShuttleStore:CallTimeout"] = "00:01:00",
        };
        Change(changes);
        Http.DefaultRequestHeaders.Authorization = settings.GetValueOrDefault("Server:ApiKey") is { } key
            ? new AuthenticationHeaderValue("Bearer", key)
            : null;
    }

    public TempFolder Folder { get; } = new();

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public string Url => settings["Urls"]!;

    public string Database => settings["ShuttleStore:Database"]!;

    public string Log
    {
        get
        {
            lock (logWriter)
            {
                return log.ToString();
            }
        }
    }

    /// <summary>Changes the deadlines that no setting reaches.</summary>
    private Func<MachineSettings, MachineSettings> Adjust { get; init; } = usual => usual;

    public static Task<TestStore> StartAsync(params (string Name, string? Value)[] changes) =>
        StartAsync(usual => usual, changes);

    public static async Task<TestStore> StartAsync(
        Func<MachineSettings, MachineSettings> adjust,
        params (string Name, string? Value)[] changes
    )
    {
        var store = new TestStore(changes) { Adjust = adjust };
        await store.RestartAsync();
        return store;
    }

    /// <summary>Comes back on the same port and file.</summary>
    public async Task RestartAsync(params (string Name, string? Value)[] changes)
    {
        await StopAsync();
        Change(changes);
        server = await StoreServer.StartAsync(
            ServerSettings.Gather(null, new Dictionary<string, string?>(), settings),
            logWriter,
            services =>
            {
                DemoFeed.AddTo(services);
                services.AddSingleton(provider =>
                {
                    var usual = StoreSettings.From(provider.GetRequiredService<IOptions<ShuttleStoreOptions>>());
                    return usual with { Machines = Adjust(usual.Machines) };
                });
            }
        );

        await Wait.UntilAsync(async () => (await GetAsync("/health/ready")).Status == 200, "the store is ready");
    }

    public async Task StopAsync()
    {
        if (server is not null)
        {
            await server.DisposeAsync();
            server = null;
        }
    }

    public void RunSql(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={Database};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
    }

    /// <summary>The path is sent exactly as it is written. A body that is a string is sent as it is, too.</summary>
    public HttpRequestMessage Request(
        string method,
        string path,
        object? body = null,
        params (string Name, string Value)[] headers
    )
    {
        var request = new HttpRequestMessage(
            new HttpMethod(method),
            new Uri(Url + path, new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true })
        );
        if (body is not null)
        {
            request.Content =
                body as HttpContent
                ?? new StringContent(body as string ?? JsonSerializer.Serialize(body), Encoding.UTF8, "application/json");
        }

        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        return request;
    }

    public async Task<Answer> SendAsync(
        string method,
        string path,
        object? body = null,
        params (string Name, string Value)[] headers
    )
    {
        using var request = Request(method, path, body, headers);
        var response = await Http.SendAsync(request);
        return new Answer(response, await response.Content.ReadAsStringAsync());
    }

    public Task<Answer> GetAsync(string path, params (string Name, string Value)[] headers) =>
        SendAsync("GET", path, null, headers);

    public async Task AddBagAsync(string id, string flight = "F1") =>
        (
            await SendAsync(
                "POST",
                "/v1/bags",
                new
                {
                    id,
                    flight,
                    input = "I1",
                }
            )
        ).Is(201);

    public Task<Answer> AdoptAsync(string id, int x, int y, string flight = "F1") =>
        SendAsync("PUT", $"{BagPath.Of(id)}/cell", new { cell = new[] { x, y }, flight });

    /// <summary>The items of all the pages of a list.</summary>
    public async Task<List<JsonNode>> ListAsync(string path)
    {
        var (items, cursor) = (new List<JsonNode>(), (string?)"");
        while (cursor is not null)
        {
            var page = (await GetAsync($"{path}{(path.Contains('?') ? '&' : '?')}cursor={Uri.EscapeDataString(cursor)}"))
                .Is(200)
                .Json;
            items.AddRange(page["items"]!.AsArray()!);
            cursor = (string?)page["next"];
        }

        return items;
    }

    public Task<JsonNode> WaitForAsync(string path, Func<JsonNode, bool> holds) =>
        Wait.ForAsync(
            async () => await GetAsync(path) is { Status: 200 } answer && holds(answer.Json) ? answer.Json : null,
            $"{path} shows it"
        );

    public Task<JsonNode> WaitForStateAsync(string path, string state) =>
        WaitForAsync(path, json => (string?)json["state"] == state);

    /// <summary>Blocks the cell on which a stored bag comes to rest, and gives the path that frees it.</summary>
    public Task<string> BlockUnderAsync(string bag) =>
        Wait.ForAsync(
            async () =>
            {
                await WaitForAsync("/v1/status", status => (int?)status["queued"] == 0);
                await WaitForAsync("/v1/view/shuttles?fromX=1&toX=1000", view =>
                    view["areas"]!.AsArray().All(area => area!["orders"]!.AsArray().Count == 0)
                );
                var cell = (await GetAsync($"/v1/bags/{bag}")).Json["cell"]!;
                var path = $"/v1/blocked-cells/{cell[0]}/{cell[1]}";
                (await SendAsync("PUT", path)).Is(200);
                if (JsonNode.DeepEquals(cell, (await GetAsync($"/v1/bags/{bag}")).Json["cell"]))
                {
                    return path;
                }

                (await SendAsync("DELETE", path)).Is(200);
                return null;
            },
            "the bag is at rest"
        );

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Http.Dispose();
        logWriter.Dispose();
        log.Dispose();
        Folder.Dispose();
    }

    private void Change((string Name, string? Value)[] changes)
    {
        foreach (var (name, value) in changes)
        {
            settings[name] = value;
        }
    }
}
