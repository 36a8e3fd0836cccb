using System.Net.ServerSentEvents;
using System.Text;
using AreaActors.Actors;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Server.Tests;

public sealed class MountTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncLifetime, IDisposable
{
    private const string Mount = "/wms/store";

    private readonly TempFolder folder = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private WebApplication host = null!;

    private string Url => host.Urls.Single();

    public async Task InitializeAsync() => host = await WarehouseHost.StartAsync(folder);

    public async Task DisposeAsync()
    {
        await host.StopAsync();
        await host.DisposeAsync();
    }

    public void Dispose()
    {
        http.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task The_routes_work_under_the_hosts_path_for_its_users_and_leave_its_own_routes_alone()
    {
        foreach (
            var path in new[] { "", "/", "/page/main.js", "/v1/status", "/v1/events", "/openapi/v1.json", "/v1/bags/%2E%2E" }
        )
        {
            (await SendAsync("GET", Mount + path)).Is(401);
        }

        (await SendAsync("PUT", $"{Mount}/v1/pause")).Is(401);
        var echo = await SendAsync("POST", "/wms/echo", """{"NET_GRAMS":5,"DAY":1,"unknown":true}""");
        Assert.Equal("""{"NET_GRAMS":"5","DAY":1,"NOTE":null}""", echo.Text);
        (await SendAsync("GET", "/v1/status")).Is(404);
        Assert.Contains("help desk", (await SendAsync("GET", "/wms/nowhere")).Text);

        var page = (await SendAsync("GET", "/sign-in")).Is(200);
        Assert.Equal($"{Url}{Mount}/", page.Response.RequestMessage!.RequestUri!.ToString());
        Assert.Equal("..", (string?)(await SendAsync("GET", $"{Mount}/openapi/v1.json")).Json["servers"]![0]!["url"]);
        foreach (var id in new[] { "a/b", "a%2Fb", ".." })
        {
            var stored = await SendAsync("POST", $"{Mount}/v1/bags", $$"""{"id":"{{id}}","flight":"F","input":"*"}""");
            Assert.Equal(id, (string?)(await FollowAsync(stored)).Json["id"]);
        }

        var request = await FollowAsync(await SendAsync("POST", $"{Mount}/v1/requests", """{"flight":"F"}"""));
        Assert.Equal(3, (int?)request.Json["owed"]);
        (await SendAsync("POST", $"{Mount}/v1/requests", """{"flight":"F","cuont":1}""")).IsProblem(400, "cuont");
        (await SendAsync("POST", $"{Mount}/v1/requests", new string(' ', 66_000))).IsProblem(413, "65536");
        (await SendAsync("GET", $"{Mount}/v1/nowhere")).IsProblem(404, "openapi/v1.json");
        (await SendAsync("PUT", $"{Mount}/v1/bags")).IsProblem(405);

        (await SendAsync("PUT", $"{Mount}/v1/pause")).Is(200);
        using var timeout = new CancellationTokenSource(Wait.Timeout);
        await using var stream = await http.GetStreamAsync(new Uri($"{Url}{Mount}/v1/events"), timeout.Token);
        await foreach (var told in SseParser.Create(stream).EnumerateAsync(timeout.Token))
        {
            if (told.EventType == "paused")
            {
                Assert.Contains("\"by\":\"packer-3\"", told.Data);
                return;
            }
        }

        Assert.Fail("The stream ended before the pause.");
    }

    [ChromiumFact]
    public async Task A_signed_in_user_sends_bags_to_a_station_from_the_mounted_page()
    {
        var store = host.Services.GetRequiredService<IShuttleStore>();
        Assert.True((await store.BlockAsync(new(9, 1))).Succeeded);
        await using var page = await chromium.OpenAsync(Url, "/sign-in");
        await page.ShowsAsync("#access", "packer-3");
        await page.ShowsAsync("#add-input", "any input");
        foreach (var (tag, flight) in new[] { ("tote/1", "order-7"), ("tote/2", "order-8") })
        {
            await page.Tab.FillAsync("#add-flight", flight);
            await page.Tab.FillAsync("#add-tag", tag);
            await page.Tab.ClickAsync("#add-form button");
            await page.ShowsAsync("#notice", $"{flight}. The store chose I1.");
        }

        await page.Tab.FillAsync("#request-flight", "order-7");
        await page.Tab.SelectOptionAsync("#request-output", "O2");
        await page.Tab.FillAsync("#request-priority", "5");
        await page.Tab.FillAsync("#request-sequence", "wave-1");
        await page.Tab.ClickAsync("#request-form button");
        await page.ShowsAsync("#requests", "to O2 · priority 5 · sequence wave-1");
        await page.Tab.ClickAsync("#held-up li:has-text('R1 waits for output O2')");
        await page.ShowsAsync("#selection", "to O2");
        await page.Tab.ClickAsync("#redirect-request");
        await page.Tab.SelectOptionAsync("#question [name=output]", "O1");
        await page.Tab.ClickAsync("#question-yes");
        await page.ShowsAsync("#selection", "1 of 1 bag delivered · to O1");

        await page.FindAsync("tote/2", "Bag tote/2");
        await page.AnswerAsync("#fetch-to", ("priority", "high"));
        await page.ShowsAsync("#question-problem", "whole number");
        await page.Tab.FillAsync("#question [name=priority]", "-2");
        await page.Tab.SelectOptionAsync("#question [name=output]", "O2");
        await page.Tab.FillAsync("#question [name=opens]", "10");
        await page.Tab.ClickAsync("#question-yes");
        await page.ShowsAsync("#requests", "to O2 · priority -2");
        await page.ShowsAsync("#requests", "opens in");

        await page.Tab.Context.ClearCookiesAsync();
        await page.ShowsAsync("#banner", "not signed in");
    }

    [Fact]
    public async Task Mounting_without_a_store_says_what_to_call()
    {
        await using var bare = WebApplication.CreateSlimBuilder().Build();

        Assert.Contains(
            "AddShuttleStore()",
            Assert.Throws<InvalidOperationException>(() => bare.MapShuttleStore("/store")).Message
        );
    }

    private async Task<Answer> FollowAsync(Answer created) =>
        (await SendAsync("GET", created.Is(201).Location)).Is(200);

    private async Task<Answer> SendAsync(string method, string path, string? body = null)
    {
        var asWritten = new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true };
        using var request = new HttpRequestMessage(new HttpMethod(method), new Uri(Url + path, asWritten));
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        var response = await http.SendAsync(request);
        return new Answer(response, await response.Content.ReadAsStringAsync());
    }
}
