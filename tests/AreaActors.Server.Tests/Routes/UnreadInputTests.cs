using System.Text.RegularExpressions;

namespace AreaActors.Server.Tests;

public sealed class UnreadInputTests
{
    [Fact]
    public async Task Every_route_refuses_an_unknown_filter_and_names_the_ones_that_it_documents()
    {
        await using var store = await TestStore.StartAsync(("Server:Floor", "external"));
        var routes =
            from path in (await store.GetAsync("/openapi/v1.json")).Json["paths"]!.AsObject()
            where path.Key.StartsWith("/v1", StringComparison.Ordinal)
            from method in path.Value!.AsObject()
            let filters = method.Value!["parameters"]?.AsArray().Where(each => (string?)each!["in"] == "query") ?? []
            select (method.Key.ToUpperInvariant(), Regex.Replace(path.Key, @"\{\w+\}", "2"), filters.Select(each => each["name"]));

        Assert.InRange(routes.Count(), 30, int.MaxValue);
        foreach (var (method, path, filters) in routes)
        {
            var answer = await store.SendAsync(method, $"{path}?colour=red", method == "GET" ? null : "{}");
            answer.IsProblem(400, $"This route takes {(filters.Any() ? string.Join(", ", filters) : "none")}.");
        }

        Assert.Equal(0, (int?)(await store.GetAsync("/v1/status")).Json["lastEvent"]);
    }

    [Fact]
    public async Task A_repeated_filter_or_a_body_that_would_be_passed_over_changes_nothing()
    {
        await using var store = await TestStore.StartAsync();
        (await store.SendAsync("PUT", "/v1/pause", "{ }")).Is(200);

        (await store.SendAsync("DELETE", "/v1/pause", new { area = "A1" })).IsProblem(400, "takes no body");
        (await store.GetAsync("/v1/bags?flight=F1&flight=F2")).IsProblem(400, "Give it once");

        Assert.All((await store.GetAsync("/v1/status")).Json["areas"]!.AsArray(), area => Assert.True((bool)area!["paused"]!));
        (await store.GetAsync("/?from=bookmark")).Is(200);
    }
}
