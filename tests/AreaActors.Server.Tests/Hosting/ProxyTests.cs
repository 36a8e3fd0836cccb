using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace AreaActors.Server.Tests;

/// <summary>A proxy serves the store under a path, takes that path off, and tells the store nothing of it.</summary>
public sealed class ProxyTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Prefix = "/plant/store";

    [Theory]
    [InlineData("/v1/bags", """{"id":"a/b","flight":"F","input":"I1"}""", "/v1/bags/a%2Fb")]
    [InlineData("/v1/bags/", """{"id":"a","flight":"F","input":"I1"}""", "/v1/bags/a")]
    [InlineData("/v1/requests", """{"flight":"F"}""", "/v1/requests/R1")]
    public async Task Location_stays_inside_the_proxys_path(string route, string body, string expected)
    {
        await using var store = await TestStore.StartAsync();

        var location = (await store.SendAsync("POST", route, body)).Is(201).Response.Headers.Location;

        Assert.Equal(Prefix + expected, new Uri(new Uri($"http://localhost{Prefix}{route}"), location!).AbsolutePath);
    }

    [ChromiumFact]
    public async Task The_OpenAPI_server_and_the_calls_of_the_API_page_stay_inside_it()
    {
        await using var store = await TestStore.StartAsync();
        await using var proxy = await StartProxyAsync(store);
        var origin = proxy.Urls.Single();
        var server = (string)(await store.GetAsync("/openapi/v1.json")).Json["servers"]![0]!["url"]!;
        Assert.Equal($"{Prefix}/", new Uri(new Uri($"{origin}{Prefix}/openapi/v1.json"), server).AbsolutePath);

        await using var page = await chromium.OpenAsync(origin, $"{Prefix}/api/");
        await page.Tab.Locator("button:has-text('Test Request')").First.ClickAsync();
        await page.Tab.Locator("button:has-text('Send'):visible").First.ClickAsync();

        await Wait.UntilAsync(() => page.Requests.Any(url => url.Contains("/v1/")));
        Assert.All(page.Requests, url => Assert.Matches($"^{origin}{Prefix}/[a-z]", url));
    }

    private static async Task<WebApplication> StartProxyAsync(TestStore store)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        var proxy = builder.Build();
        proxy.Map($"{Prefix}/{{**path}}", async (HttpRequest call, string path) =>
        {
            var answer = await store.SendAsync(call.Method, $"/{path}{call.QueryString}");
            return Results.Text(answer.Text, answer.Response.Content.Headers.ContentType?.ToString(), statusCode: answer.Status);
        });
        await proxy.StartAsync();
        return proxy;
    }
}
