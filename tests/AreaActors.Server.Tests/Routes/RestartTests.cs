using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;

namespace AreaActors.Server.Tests;

public sealed class RestartTests
{
    [Fact]
    public async Task The_same_key_and_body_give_the_first_answer_again_also_after_a_restart()
    {
        await using var store = await TestStore.StartAsync();
        var tomorrow = DateTimeOffset.UtcNow.AddDays(1).ToString("O");
        (string Method, string Path, object? Body)[] calls =
        [
            (
                "POST",
                "/v1/bags",
                new
                {
                    id = "a",
                    flight = "F1",
                    input = "I1",
                    due = tomorrow,
                }
            ),
            (
                "POST",
                "/v1/bags",
                new
                {
                    id = "b",
                    flight = "F2",
                    input = "I1",
                    due = 3600.123,
                }
            ),
            ("PATCH", "/v1/bags/a", new { flight = "F3", due = tomorrow }),
            ("POST", "/v1/requests", new { flight = "F2" }),
            ("PUT", "/v1/blocked-cells/11/4", null),
            ("DELETE", "/v1/blocked-cells/11/4", null),
        ];
        async Task<List<string>> SendAllAsync()
        {
            var answers = new List<string>();
            foreach (var (index, (method, path, body)) in calls.Index())
            {
                var answer = await store.SendAsync(method, path, body, ("Idempotency-Key", $"key {index}"));
                answers.Add($"{answer.Status} {answer.Text}");
            }

            return answers;
        }

        var first = await SendAllAsync();
        Assert.All(first, answer => Assert.StartsWith("20", answer));
        await store.WaitForStateAsync("/v1/requests/R1", "done");

        Assert.Equal(first, await SendAllAsync());
        await store.RestartAsync();
        Assert.Equal(first, await SendAllAsync());

        (await store.GetAsync("/v1/requests/R2")).IsProblem(404);
        (await store.SendAsync("POST", "/v1/requests", new { flight = "F3" }, ("Idempotency-Key", "key 3"))).IsProblem(422);
        (
            await store.SendAsync(
                "POST",
                "/v1/bags",
                new
                {
                    id = "b",
                    flight = "F2",
                    input = "I1",
                    due = 7200,
                },
                ("Idempotency-Key", "key 1")
            )
        ).IsProblem(422);
    }

    [Fact]
    public async Task The_event_stream_ends_at_a_stop_and_resumes_with_no_gap_or_repeat()
    {
        await using var store = await TestStore.StartAsync();
        using var before = await EventStream.OpenAsync(store);
        await store.AddBagAsync("two\nlines");
        var events = await before.ReadUntilAsync("bagStored");

        await store.StopAsync();
        events.AddRange(await before.ReadUntilAsync(null));
        await store.RestartAsync();
        (await store.SendAsync("POST", "/v1/requests", new { flight = "F1" })).Is(201);

        // A browser that reconnects keeps its first URL, so the header has to win.
        using var after = await EventStream.OpenAsync(store, "?after=0", ("Last-Event-ID", events[^1].EventId!));
        events.AddRange(await after.ReadUntilAsync("requestDone"));

        Assert.Equal(
            ["1 bagQueued", "2 bagStored", "3 requestOpened", "4 bagDelivered", "5 requestDone"],
            events.Select(item => $"{item.EventId} {item.EventType}")
        );
        var delivered = JsonNode.Parse(events[3].Data)!;
        Assert.Equal(
            (4, "bagDelivered", "two\nlines", "R1"),
            ((int)delivered["id"]!, (string)delivered["type"]!, (string)delivered["bag"]!, (string)delivered["request"]!)
        );
    }

    [Fact]
    public async Task While_the_database_takes_no_write_calls_get_503_and_the_store_is_not_ready()
    {
        await using var store = await TestStore.StartAsync(("ShuttleStore:CallTimeout", "00:00:01"));
        var bag = new
        {
            id = "a",
            flight = "F1",
            input = "I1",
        };
        await using (var holder = new SqliteConnection($"Data Source={store.Database};Pooling=false"))
        {
            await holder.OpenAsync();
            await using var writeLock = holder.BeginTransaction(deferred: false);

            (await store.SendAsync("POST", "/v1/bags", bag, ("Idempotency-Key", "k"))).IsProblem(503);
            (
                await Wait.ForAsync(
                    async () => await store.GetAsync("/health/ready") is { Status: not 200 } answer ? answer : null,
                    "it is not ready"
                )
            ).IsProblem(503);
            (await store.GetAsync("/health/live")).Is(200);
        }

        await Wait.UntilAsync(
            async () => (await store.SendAsync("POST", "/v1/bags", bag, ("Idempotency-Key", "k"))).Status == 201,
            "the bag is taken"
        );
        await store.WaitForAsync("/health/ready", health => (string?)health["status"] == "ready");
    }
}
