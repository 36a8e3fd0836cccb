using System.Text.Json.Nodes;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using Microsoft.Playwright;

namespace AreaActors.Server.Tests;

/// <summary>What an operator asks for happens once, and the page tells the truth about it.</summary>
public sealed class IntentTests(Chromium chromium) : IClassFixture<Chromium>
{
    private static readonly (string, string?)[] RealFloor = [("Server:Floor", "external"), ("ShuttleStore:Speed", "1")];

    [ChromiumFact]
    public async Task Tags_that_are_scanned_faster_than_the_store_answers_are_stored_whole_and_in_order()
    {
        await using var store = await TestStore.StartAsync();
        await store.AddBagAsync("0220000002");
        await using var page = await chromium.OpenAsync(store);
        var answering = new TaskCompletionSource();
        await page.Tab.RouteAsync("**/v1/bags", async route =>
        {
            await answering.Task;
            await route.ContinueAsync();
        });
        await page.ShowsAsync("#add-title", "Add bags");
        await page.Tab.FillAsync("#add-flight", "LH400");
        await page.Tab.FocusAsync("#add-tag");

        // The second tag is refused, the third ends in a second Enter, and the answers come while the fourth is half typed.
        await page.Tab.Keyboard.TypeAsync("0220000001\n0220000002\n0220000003\n\n02200");
        answering.SetResult();
        await page.ShowsAsync("#notice", "Queued bag 0220000003");
        await page.Tab.Keyboard.TypeAsync("00004\n");
        await page.ShowsAsync("#notice", "Queued bag 0220000004");

        await page.ShowsAsync("#kept-lines .problem", "Tag 0220000002");
        (await store.SendAsync("PUT", "/v1/pause")).Is(200);
        using var events = await EventStream.OpenAsync(store);
        Assert.Equal(
            ["0220000002", "0220000001", "0220000003", "0220000004"],
            (await events.ReadUntilAsync("paused"))
                .Where(told => told.EventType == "bagQueued")
                .Select(told => (string?)JsonNode.Parse(told.Data)!["bag"])
        );
    }

    [ChromiumFact]
    public async Task A_relocation_whose_answer_is_late_is_waited_for_and_takes_effect_once()
    {
        await using var store = await TestStore.StartAsync(RealFloor);
        (await store.AdoptAsync("a", 2, 3)).Is(200);
        await using var page = await chromium.OpenAsync(store);
        await page.Tab.RouteAsync("**/v1/bags/a/cell", async route =>
        {
            await route.FetchAsync();
            await route.FulfillAsync(new() { Status = 503 });
        });
        await page.FindAsync("a", "at (2,3)");
        await page.AnswerAsync("#relocate-bag", ("cell", "3,3"));
        await page.ShowsAsync("#question-waiting:visible", "Waiting for the store");
        await page.ShowsAsync("#kept-lines .waiting", "record bag a on (3,3). It keeps asking");

        // The bag goes elsewhere, and the operator tries again.
        (await store.SendAsync("PUT", "/v1/bags/a/cell", """{"cell":[4,3]}""")).Is(200);
        await page.Tab.ClickAsync("#question-no");
        await page.AnswerAsync("#relocate-bag", ("cell", "3,3"));
        await page.Tab.UnrouteAllAsync(new() { Behavior = UnrouteBehavior.Wait });

        await page.HidesAsync("#question");
        await page.HidesAsync("#kept-lines .waiting");
        Assert.Equal("[4,3]", (await store.GetAsync("/v1/bags/a")).Json["cell"]!.ToJsonString());
    }

    [ChromiumFact]
    public async Task A_pause_ends_the_asking_for_an_earlier_resume()
    {
        await using var store = await TestStore.StartAsync();
        (await store.SendAsync("PUT", "/v1/areas/A2/pause")).Is(200);
        await using var page = await chromium.OpenAsync(store);
        await page.Tab.RouteAsync("**/v1/areas/A2/pause", route => route.AbortAsync());
        await page.AnswerAsync("#resume");
        await page.ShowsAsync("#kept-lines", "Waiting for the store to resume A2");
        await page.Tab.ClickAsync("#question-no");

        await page.Tab.ClickAsync("#pause");

        await page.ShowsAsync("#paused", "The store is paused");
        await page.HidesAsync("#kept-lines .waiting");
    }

    [ChromiumFact]
    public async Task A_double_click_makes_one_request_and_the_form_keeps_nothing_for_the_next_flight()
    {
        await using var store = await TestStore.StartAsync(RealFloor);
        foreach (var (x, flight) in new[] { (2, "F1"), (3, "F1"), (4, "F2"), (5, "F2"), (8, "F3") })
        {
            (await store.AdoptAsync($"b{x}", x, 4, flight)).Is(200);
        }

        await using var page = await chromium.OpenAsync(store);
        await page.Tab.FillAsync("#request-flight", "F1");
        await page.Tab.FillAsync("#request-count", "1");
        await page.Tab.DblClickAsync("#request-form button");
        await page.ShowsAsync("#notice", "R1 is owed 1 bag");
        await page.Tab.FillAsync("#request-flight", "F2");
        await page.Tab.ClickAsync("#request-form button");
        await page.ShowsAsync("#notice", "R2 is owed 2 bags");

        // The store answers between the two clicks.
        await page.FindAsync("F3", "Flight F3");
        await page.Tab.ClickAsync("#request-selected");
        await page.ShowsAsync("#notice", "R3 is owed 1 bag");
        await page.Tab.DispatchEventAsync("#request-selected", "click", new { detail = 2 });
        await page.Tab.ClickAsync("#pause");
        await page.ShowsAsync("#paused", "The store is paused");
        Assert.Equal(3, (await store.ListAsync("/v1/requests")).Count);
    }

    [ChromiumFact]
    public async Task Cancelling_a_request_that_has_finished_meanwhile_says_so()
    {
        await using var store = await TestStore.StartAsync();
        (await store.SendAsync("PUT", "/v1/pause")).Is(200);
        await store.AddBagAsync("a");
        (await store.SendAsync("POST", "/v1/requests", new { flight = "F1" })).Is(201);
        await using var page = await chromium.OpenAsync(store);
        await page.FindAsync("R1", "open");
        await page.Tab.ClickAsync("#cancel-request");
        (await store.SendAsync("DELETE", "/v1/pause")).Is(200);
        await store.WaitForStateAsync("/v1/requests/R1", "done");

        await page.Tab.ClickAsync("#question-yes");

        await page.ShowsAsync("#notice", "R1 was already done, with 1 bag delivered");
    }

    [ChromiumFact]
    public async Task A_request_that_gets_nothing_names_the_deck_that_has_its_bags()
    {
        using var folder = new TempFolder();
        var layout = LayoutMaker.Stack(Layout.Read(Repository.LayoutPath("tiny")), 2);
        await using var store = await TestStore.StartAsync(
            ("ShuttleStore:LayoutFile", folder.Write("decks.json", layout.ToJson()))
        );
        (await store.AdoptAsync("a", 2, 3)).Is(200);
        await using var page = await chromium.OpenAsync(store);

        await page.Tab.FillAsync("#request-flight", "F1");
        await page.Tab.SelectOptionAsync("#request-output", layout.Outputs[^1].Id);
        await page.Tab.ClickAsync("#request-form button");

        await page.ShowsAsync("#notice", "is on deck D2, and the bags of F1 are on D1.");
    }

    [ChromiumFact]
    public async Task On_a_phone_an_overdue_shuttle_is_where_its_alarm_says_and_its_buttons_are_on_the_screen()
    {
        await using var store = await TestStore.StartAsync(
            usual => usual with { ResendMs = usual.ResendMs / 4, ResendsUntilOverdue = 8, ResendsUntilAway = 400 },
            ("Server:Floor", "external"),
            ("ShuttleStore:Speed", "10")
        );
        (await store.AdoptAsync("a", 2, 4)).Is(200);
        await using var page = await chromium.OpenAsync(store, width: 390);
        await page.FindAsync("a", "at (2,4)");
        await page.Tab.ClickAsync("#fetch-bag");
        await page.Tab.ClickAsync("#selection-close");
        await page.Tab.Locator("#scroller").EvaluateAsync("scroller => scroller.scrollTo(0, 0)");

        await page.Tab.ClickAsync(".alarm:has-text('Order overdue') button:has-text('Go to (2,4)')");

        await page.ShowsAsync("#selection-waiting", "waits for the floor");
        await page.ShowsAsync("#selection-text", "at (2,4)");
        foreach (var button in new[] { "#relocate-bag", "#remove-bag", "#toggle-block" })
        {
            await Assertions.Expect(page.Tab.Locator(button)).ToBeInViewportAsync(new() { Ratio = 1 });
        }
    }
}
