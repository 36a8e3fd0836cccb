using System.Text.Json;
using System.Text.Json.Nodes;
using AreaActors.Actors;
using AreaActors.Server.Routes;
using AreaActors.Web.Http;

namespace AreaActors.Server.Tests;

/// <summary>An operator sees what is wrong on the page, and puts it right there.</summary>
public sealed class ConsoleTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const int Phone = 390;

    private static readonly (string, string?)[] RealFloor = [("Server:Floor", "external"), ("ShuttleStore:Speed", "1")];

    [ChromiumFact]
    public async Task On_a_phone_a_dead_shuttle_comes_first_and_is_removed_and_its_request_gets_a_stand_in()
    {
        await using var store = await TestStore.StartAsync(RealFloor);
        await using var page = await chromium.OpenAsync(store, width: Phone);
        var floor = new HandController(store);
        async Task<JsonNode> ReadAsync(string path) => (await store.GetAsync(path)).Is(200).Json;
        await store.AddBagAsync("a");
        await store.AddBagAsync("b");
        await floor.DriveUntilAsync("both bags are at rest", async () =>
            (int)(await ReadAsync("/v1/status"))["stored"]! == 2
            && (await ReadAsync("/v1/floor/orders"))["areas"]!.AsArray().Count == 0
        );
        await page.ShowsAsync("#connection[data-state=live]", "Live");

        await page.Tab.FillAsync("#request-flight", "F1");
        await page.Tab.FillAsync("#request-count", "1");
        await page.Tab.ClickAsync("#request-form button");
        var orders = await store.WaitForAsync("/v1/floor/orders", released => released["areas"]!.AsArray().Count > 0);
        var dead = floor.DeadBag = (string)orders["areas"]![0]!["orders"]![0]!["bag"]!;
        await floor.DriveUntilAsync("the shuttle has stalled", async () =>
            (await ReadAsync("/v1/alarms"))["items"]!.AsArray().Count > 0
        );

        await page.ShowsAsync("#connection[data-state=alarm]", "1 alarm");
        await page.ShowsAsync("#page > :visible >> nth=0", "Shuttle stalled");
        Assert.Equal("1 alarm · AreaActors", await page.Tab.TitleAsync());
        await page.Tab.ClickAsync("#alarms button");
        await page.ShowsAsync("#selection", $"Bag {dead}");
        await page.ShowsAsync("#selection", "blocked by store");
        Assert.Empty(await page.CoveredControlsAsync());

        await page.Tab.ClickAsync("#remove-bag");
        await page.ShowsAsync("#question", "cannot be undone");
        await page.Tab.Keyboard.PressAsync("Enter");
        await page.HidesAsync("#question");
        Assert.Equal("stored", (string?)(await ReadAsync($"/v1/bags/{dead}"))["state"]);

        floor.LiftOut(dead);
        await page.AnswerAsync("#remove-bag");
        await page.ShowsAsync("#notice", "stays blocked");
        await page.HidesAsync("#alarms");
        Assert.Empty(await page.CoveredControlsAsync());
        await page.AnswerAsync("#notice-offers button");
        await floor.DriveUntilAsync("the request is done", async () =>
            (string?)(await ReadAsync("/v1/requests/R1"))["state"] == "done"
        );

        Assert.Equal(
            dead == "a" ? "b" : "a",
            (string?)Assert.Single((await ReadAsync("/v1/requests/R1"))["delivered"]!.AsArray())
        );
        await page.ShowsAsync("#held-up[data-empty^=Nothing]:empty", "");
        await page.ShowsAsync("#connection[data-state=live]", "Live");
    }

    [ChromiumFact]
    public async Task A_controllers_alarm_leads_to_its_bag_whose_vehicle_is_named()
    {
        await using var store = await TestStore.StartAsync(RealFloor);
        await using var page = await chromium.OpenAsync(store);
        (await store.AdoptAsync("a", 8, 2)).Is(200);
        const string CheckIn = """
            {"id":"one","begins":true,"rides":[{"bag":"a","vehicle":"S7"}],"alarms":[{"text":"It is offline.","bag":"a","cell":[8,2]}]}
            """;
        (await store.SendAsync("PUT", "/v1/floor/controller", CheckIn)).Is(204);

        await page.ShowsAsync("#alarms", "Controller alarm");
        await page.Tab.ClickAsync("#alarms button");
        await page.ShowsAsync("#selection", "on vehicle S7");
    }

    [ChromiumFact]
    public async Task A_real_floor_gets_a_typed_tag_as_it_is_and_only_the_emulator_gets_made_up_bags()
    {
        await using var store = await TestStore.StartAsync(RealFloor);
        await using var page = await chromium.OpenAsync(store);
        await page.Tab.FillAsync("#add-flight", "LH400");
        await page.HidesAsync("#add-count");
        await page.Tab.ClickAsync("#add-form button");
        await page.Tab.FillAsync("#add-tag", "007/aB");
        await page.Tab.ClickAsync("#add-form button");
        await page.ShowsAsync("#notice", "Queued bag 007/aB");
        Assert.Equal("007/aB", (string?)Assert.Single((await store.GetAsync("/v1/bags")).Json["items"]!.AsArray())!["id"]);

        await store.RestartAsync(("Server:Floor", "emulator"));
        await page.Tab.FillAsync("#add-count", "3");
        await page.Tab.ClickAsync("#add-form button");
        await page.ShowsAsync("#notice", "Queued 3 bags");
    }

    [ChromiumFact]
    public async Task Search_takes_part_of_an_id_a_request_or_a_cell_and_leads_to_the_corrections()
    {
        await using var store = await TestStore.StartAsync();
        await using var page = await chromium.OpenAsync(store);
        await page.ShowsAsync("#connection", "Live");
        await page.Tab.ClickAsync("#pause");
        await page.ShowsAsync("#paused", "The store is paused");
        foreach (var (bag, cell) in new[] { ("Tote-17", "2,4"), ("Tote-28", "(9, 3)") })
        {
            await page.FindAsync(cell, "Cell (");
            await page.AnswerAsync("#put-bag", ("bag", bag), ("flight", "LH400"));
            await page.ShowsAsync("#selection", $"Bag {bag}");
        }

        await page.SearchAsync("12,3");
        await page.ShowsAsync("#matches", "off the grid");
        await page.SearchAsync("tote");
        await page.Tab.ClickAsync("#matches >> text=Tote-17");
        await page.AnswerAsync("#relocate-bag", ("cell", "9,3"));
        await page.ShowsAsync("#question-problem", "Tote-28");
        await page.Tab.FillAsync("#question [name=cell]", "10,4");
        await page.Tab.ClickAsync("#question-yes");
        await page.ShowsAsync("#selection", "at (10,4)");
        await page.FindAsync("E-28", "Bag Tote-28");
        await page.AnswerAsync("#rebook-bag", ("flight", "BA9"));
        await page.ShowsAsync("#selection", "flight BA9");

        await page.Tab.FillAsync("#request-flight", "LH40O");
        await page.Tab.ClickAsync("#request-form button");
        await page.ShowsAsync("#notice", "nothing was requested");
        await page.Tab.ClickAsync("#notice >> text=Request LH400");
        await page.ShowsAsync("#notice", "R1 is owed 1 bag");
        await page.FindAsync("r1", "flight LH400 · open · 0 of 1 bag");
        await page.ShowsAsync("#selection-waiting", "paused");
        await page.AnswerAsync("#cancel-request");
        await page.ShowsAsync("#selection", "cancelled");
    }

    [ChromiumFact]
    public async Task A_pause_is_plain_to_see_and_a_key_that_only_reads_gets_no_buttons()
    {
        await using var store = await TestStore.StartAsync(("Server:ApiKey", "change"), ("Server:ReadKey", "look"));
        await using var page = await chromium.OpenAsync(store, width: Phone);
        async Task UseKeyAsync(string key)
        {
            await page.Tab.FillAsync("#key", key);
            await page.Tab.PressAsync("#key", "Enter");
        }

        (await store.SendAsync("PUT", "/v1/areas/A2/pause")).Is(200);
        await UseKeyAsync("look");
        await page.ShowsAsync("#paused:visible", "A2 is paused");
        await page.ShowsAsync("#connection[data-state=paused]", "paused");
        await page.ShowsAsync("#access", "Read only");
        await page.FindAsync("2,2", "Cell (2,2)");
        Assert.Equal(
            0,
            await page.Tab.Locator(":is(#pause, #resume, #toggle-block, #add-form, #request-form):visible").CountAsync()
        );

        await page.Tab.ClickAsync("#access");
        await UseKeyAsync("change");
        await page.Tab.ClickAsync("#pause");
        await page.ShowsAsync("#paused", "The store is paused");
        await page.ShowsAsync("#paused", "no safety stop");
        await store.AddBagAsync("a");
        await page.FindAsync("a", "queued");
        await page.ShowsAsync("#selection-waiting", "paused");
        Assert.Empty(await page.CoveredControlsAsync());

        await page.AnswerAsync("#resume");
        await page.ShowsAsync("#stored", "1");
        await page.ShowsAsync("#connection[data-state=live]", "Live");
    }

    /// <summary>A store takes half a minute to raise these, so the test adds them to its answer.</summary>
    [ChromiumFact]
    public async Task A_silent_controller_is_named_above_its_overdue_orders_which_fold_into_one_line()
    {
        await using var store = await TestStore.StartAsync();
        await using var page = await chromium.OpenAsync(store);
        var overview = (await store.GetAsync("/v1/view/overview")).Json;
        AlarmAnswer[] alarms =
        [
            .. Enumerable
                .Range(1, 11)
                .Select(x => new AlarmAnswer(x, AlarmKind.OrderOverdue, "Late.", DateTimeOffset.UtcNow, Cell: [x, 2])),
            new(12, AlarmKind.ControllerSilent, "Silent.", DateTimeOffset.UtcNow, "A2"),
        ];
        overview["alarms"] = JsonSerializer.SerializeToNode(alarms, WireJson.Options);
        await page.Tab.RouteAsync("**/v1/view/overview", route => route.FulfillAsync(new() { Json = overview }));

        await page.ShowsAsync("#alarms > * >> nth=0", "Controller silent");
        Assert.Equal(2, await page.Tab.Locator(".alarm:visible").CountAsync());
        await page.Tab.ClickAsync("text=Go to A2");
        await page.ShowsAsync("#selection", "Pause A2");
        await page.Tab.ClickAsync("summary:has-text('Order overdue × 11')");
        await page.Tab.ClickAsync("text=Go to (10,2)");
        await page.ShowsAsync("#selection", "Cell (10,2)");
    }
}
