using System.Net;
using System.Net.Sockets;

namespace AreaActors.Server.Tests;

[Collection(nameof(SharedStore))]
public sealed class AccessTests(SharedStore shared)
{
    private static readonly (string, string) ApiKey = ("Authorization", "Bearer api-secret");
    private static readonly (string, string) FloorKey = ("Authorization", "Bearer floor-secret");

    [Fact]
    public async Task Each_key_opens_its_own_routes_only_and_is_never_logged()
    {
        await using var store = await TestStore.StartAsync(
            ("Server:ApiKey", "api-secret"),
            ("Server:FloorKey", "floor-secret"),
            ("Server:Floor", "external"),
            ("Server:LogLevel", "Verbose")
        );
        store.Http.DefaultRequestHeaders.Authorization = null;

        foreach (
            var path in new[]
            {
                "/v1/status",
                "/V1/STATUS",
                "/v1/layout",
                "/v1/view/overview",
                "/metrics",
                "/metrics/",
                "/health/../v1/status",
                "/v1/floor/../status",
            }
        )
        {
            Assert.Equal(
                "Bearer",
                Assert.Single((await store.GetAsync(path)).IsProblem(401).Response.Headers.WwwAuthenticate).Scheme
            );
            (await store.GetAsync(path, FloorKey)).IsProblem(401);
            (await store.GetAsync(path, ApiKey)).Is(200);
        }

        foreach (var path in new[] { "/v1/floor/clock", "/v1/FLOOR/orders", "/v1/%66loor/layout" })
        {
            (await store.GetAsync(path, ApiKey)).IsProblem(401, "floor key");
            (await store.GetAsync(path, FloorKey)).Is(200);
        }

        foreach (var wrong in new[] { "Bearer api-secre", "Bearer api-secrets", "Bearer", "Basic api-secret", "api-secret" })
        {
            (await store.SendAsync("POST", "/v1/requests", new { flight = "F" }, ("Authorization", wrong))).IsProblem(401);
        }

        foreach (var open in new[] { "/", "/page/main.js", "/health/live", "/openapi/v1.json", "/api/" })
        {
            (await store.GetAsync(open)).Is(200);
        }

        await store.WaitForAsync("/health/ready", health => (string?)health["status"] == "ready");
        (await store.GetAsync("/v1/events")).IsProblem(401);
        (await store.GetAsync("/v1/requests/R1", ApiKey, ("Host", "store.example"))).IsProblem(404);
        Assert.Contains("Listening on", store.Log);
        Assert.DoesNotContain("secre", store.Log);

        await store.RestartAsync(("Server:FloorKey", null));
        (await store.GetAsync("/v1/floor/clock")).IsProblem(401, "API key");
        (await store.GetAsync("/v1/floor/clock", ApiKey)).Is(200);
    }

    [Theory]
    [InlineData("Origin", "https://elsewhere.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Sec-Fetch-Site", "same-site")]
    [InlineData("Host", "rebound.example")]
    [InlineData("Host", "127.0.0.1.rebound.example")]
    public async Task Without_a_key_a_page_from_another_origin_changes_nothing(string header, string value)
    {
        (
            await shared.Store.SendAsync(
                "POST",
                "/v1/bags",
                new
                {
                    id = "foreign",
                    flight = "F",
                    input = "I1",
                },
                (header, value)
            )
        ).IsProblem(403);

        (await shared.Store.GetAsync("/v1/bags/foreign")).IsProblem(404);
    }

    [Theory]
    [InlineData("localhost:5080")]
    [InlineData("[::1]:5080")]
    public async Task Without_a_key_the_page_works_under_any_loopback_name(string host) =>
        (
            await shared.Store.SendAsync(
                "POST",
                "/v1/requests",
                new { flight = "none" },
                ("Host", host),
                ("Origin", $"http://{host}"),
                ("Sec-Fetch-Site", "same-origin")
            )
        ).Is(201);

    [Fact]
    public async Task A_full_queue_and_one_stream_or_call_too_many_get_429()
    {
        await using var store = await TestStore.StartAsync(
            ("Server:Floor", "external"),
            ("ShuttleStore:MaxQueueLength", "2"),
            ("Server:MaxStreamClients", "1")
        );
        await store.AddBagAsync("a");
        await store.AddBagAsync("b");
        (
            await store.SendAsync(
                "POST",
                "/v1/bags",
                new
                {
                    id = "c",
                    flight = "F1",
                    input = "I1",
                }
            )
        ).IsProblem(429);

        using (await EventStream.OpenAsync(store))
        {
            (await store.GetAsync("/v1/events")).IsProblem(429, "the limit is 1");
        }

        await Wait.UntilAsync(
            async () => (await store.GetAsync("/v1/events?after=x")).Status == 422,
            "the closed stream's place is free"
        );

        // "100 Continue" says that this call is being answered, and it holds the only place until its body comes.
        await store.RestartAsync(("Server:MaxOpenCalls", "1"));
        using var slow = new TcpClient();
        await slow.ConnectAsync(IPAddress.Loopback, new Uri(store.Url).Port);
        var head =
            "POST /v1/bags HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: 9\r\nExpect: 100-continue\r\n\r\n"u8.ToArray();
        await slow.GetStream().WriteAsync(head);
        Assert.Contains("100", await new StreamReader(slow.GetStream()).ReadLineAsync());
        (await store.GetAsync("/v1/status")).IsProblem(429, "calls");
        (await store.GetAsync("/v1/floor/orders")).Is(200);
    }
}
