namespace AreaActors.Server.Tests;

public sealed class EventSourceTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Listen = """
        after => {
            const source = new EventSource(`/v1/events?after=${after}`), heard = [];
            for (const type of ['bagQueued', 'bagStored']) source.addEventListener(type, event => heard.push(+event.lastEventId));
            (window.readers ??= []).push({ source, heard });
        }
        """;

    [ChromiumAndPostgresFact]
    public async Task A_browsers_EventSource_carries_on_through_a_failover_and_a_restart_with_no_gap()
    {
        using var primary = new PostgresServer();
        using var standby = new PostgresServer();
        var url = primary.NewDatabase();
        standby.StandByFor(primary);
        await using var store = await TestStore.StartAsync(
            ("ShuttleStore:Database", url.Replace(primary.Address, $"{primary.Address},{standby.Address}"))
        );
        await using var page = await chromium.OpenAsync(store, "/health/live");
        Task UntilAsync(string holds) => Wait.UntilAsync(holds, () => page.Tab.EvaluateAsync<bool>(holds));
        async Task StoreAsync(string bag)
        {
            await Wait.UntilAsync(async () => (await store.GetAsync("/health/ready")).Status == 200);
            var body = new
            {
                id = bag,
                flight = "F1",
                input = "I1",
            };
            await Wait.UntilAsync(async () =>
                (await store.SendAsync("POST", "/v1/bags", body, ("Idempotency-Key", bag))).Status == 201
            );
            await store.WaitForStateAsync($"/v1/bags/{bag}", "stored");
        }

        await page.Tab.EvaluateAsync(Listen, 0);
        await StoreAsync("before");
        await UntilAsync("readers[0].heard.length == 2");

        primary.Stop();
        await Wait.UntilAsync(async () => (await store.GetAsync("/v1/status")).Status == 503);
        await page.Tab.EvaluateAsync(Listen, 1);
        await page.Tab.EvaluateAsync(Listen, 999);
        await UntilAsync("readers.every(reader => reader.source.readyState != EventSource.CONNECTING)");
        Assert.True(await page.Tab.EvaluateAsync<bool>("readers.every(reader => reader.source.readyState == EventSource.OPEN)"));

        standby.Promote();
        await StoreAsync("between");
        await store.RestartAsync();
        await StoreAsync("after");

        await UntilAsync("readers[0].heard.includes(6) && readers[1].heard.includes(6)");
        await UntilAsync("readers[2].source.readyState == EventSource.CLOSED");
        var heard = await page.Tab.EvaluateAsync<string[]>("readers.map(reader => reader.heard.join())");
        Assert.Equal(["1,2,3,4,5,6", "2,3,4,5,6", ""], heard);
    }

    private sealed class ChromiumAndPostgresFactAttribute : FactAttribute
    {
        public ChromiumAndPostgresFactAttribute() => Skip = new ChromiumFactAttribute().Skip ?? new PostgresFactAttribute().Skip;
    }
}
