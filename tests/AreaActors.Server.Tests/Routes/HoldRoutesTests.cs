namespace AreaActors.Server.Tests;

public sealed class HoldRoutesTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task A_hold_outlasts_a_restart_and_bad_input_changes_nothing()
    {
        await using var store = await TestStore.StartAsync(("Server:ApiKey", "secret"));
        async Task<string> ListAsync(string query) =>
            string.Join(' ', (await store.ListAsync($"/v1/bags?{query}")).Select(bag => (string?)bag["id"]));
        const string Bag = """{"id":"a/1","flight":"F1","input":"I1","due":"2090-01-01T12:00:00Z"}""";
        (await store.SendAsync("POST", "/v1/bags", Bag)).Is(201);
        await store.AddBagAsync("b");
        (await store.SendAsync("PUT", "/v1/bags/b/hold")).Is(200);
        Assert.False((bool)(await store.SendAsync("DELETE", "/v1/bags/b/hold")).Is(200).Json["held"]!);
        (await store.SendAsync("PUT", "/v1/bags/a%2F1/hold", new { reason = "X-ray" })).Is(200);

        (await store.SendAsync("PUT", "/v1/bags/c/hold")).IsProblem(404, "Bag c");
        (await store.SendAsync("PUT", "/v1/bags/b/hold", new { why = "X-ray" })).IsProblem(400, "why");
        (await store.SendAsync("PUT", "/v1/bags/b/hold", new { reason = new string('x', 129) })).IsProblem(422, "reason");
        (await store.SendAsync("POST", "/v1/requests", new { flight = "F1", evenIfHeld = true })).IsProblem(422, "Only a fetch");
        (await store.GetAsync("/v1/bags?held=yes")).IsProblem(422, "true or false");
        (await store.GetAsync("/v1/bags?dueBefore=noon")).IsProblem(422, "dueBefore");
        await store.RestartAsync();

        var bag = (await store.GetAsync("/v1/bags/a%2F1")).Json;
        Assert.Equal((true, "api", "X-ray"), ((bool)bag["held"]!, (string?)bag["heldBy"], (string?)bag["holdReason"]));
        Assert.Equal(new DateTimeOffset(2090, 1, 1, 12, 0, 0, default), (DateTimeOffset)bag["due"]!, TimeSpan.FromSeconds(1));
        Assert.Equal(("a/1", "b"), (await ListAsync("held=true"), await ListAsync("held=false")));
        Assert.Equal("a/1", await ListAsync("dueBefore=2090-01-01T14:30:00+02:00"));
        Assert.Equal("", await ListAsync("dueBefore=2090-01-01T13:30:00%2B02:00"));
        Assert.Equal(("", "a/1 b"), (await ListAsync("arrivedBefore=0"), await ListAsync("arrivedBefore=2090-01-01T00:00Z")));
        (await store.SendAsync("POST", "/v1/requests", new { bag = "a/1", evenIfHeld = true })).Is(201);
        await store.WaitForStateAsync("/v1/requests/R1", "done");
        (await store.SendAsync("PUT", "/v1/bags/a%2F1/hold")).IsProblem(409, "has left");
    }

    [ChromiumFact]
    public async Task An_operator_finds_forgotten_bags_and_holds_and_releases_one_on_the_page()
    {
        await using var store = await TestStore.StartAsync();
        const string Bag = """{"id":"a","flight":"F1","input":"I1","due":"2020-01-01T12:00:00Z"}""";
        (await store.SendAsync("POST", "/v1/bags", Bag)).Is(201);
        await using var page = await chromium.OpenAsync(store);
        await page.FindAsync("a", "due 1 Jan");
        await page.AnswerAsync("#toggle-hold", ("reason", "It ticks"));
        await page.ShowsAsync("#selection", ": It ticks");
        await page.ShowsAsync("#fetch-to", "Fetch although held");

        await page.Tab.ClickAsync(".alarm:has-text('Bags forgotten') >> text=Go to F1");
        await page.ShowsAsync("#selection", "Flight F1");
        await page.Tab.ClickAsync("#request-selected");
        await page.ShowsAsync("#held-up", "R1 waits for bag a, which is held");
        await page.HidesAsync("#alarms");
        await page.Tab.ClickAsync("#held-up li:has-text('Bag a is held: It ticks')");
        await page.ShowsAsync("#toggle-hold", "Release");
        await page.AnswerAsync("#toggle-hold");
        await page.ShowsAsync("#delivered", "1");
    }
}
