using System.Text.Json;
using System.Text.Json.Nodes;
using System.Web;
using AreaActors.Planning;
using AreaActors.Planning.Moves;

namespace AreaActors.Server.Tests;

public sealed class LivePageTests(Chromium chromium) : IClassFixture<Chromium>
{
    [ChromiumFact]
    public async Task A_user_adds_finds_blocks_requests_and_frees_and_markup_stays_text()
    {
        const string Bag = "<script>document.title='run'</script>";
        const string Flight = "<img src=x>";
        await using var store = await TestStore.StartAsync();
        await using var page = await chromium.OpenAsync(store);
        await page.ShowsAsync("#areas", "local");

        await page.Tab.FillAsync("#add-flight", Flight);
        await page.Tab.FillAsync("#add-tag", Bag);
        await page.Tab.ClickAsync("#add-form button");
        await page.ShowsAsync("#stored", "1");
        await page.FindAsync(Flight, "1 bag stored");
        await page.FindAsync(Bag, $"Bag {Bag}");

        var cell = (await store.BlockUnderAsync(Uri.EscapeDataString(Bag))).Split('/')[^2..].Select(int.Parse).ToArray();
        await page.Tab.FillAsync("#request-flight", Flight);
        await page.Tab.ClickAsync("#request-form button");
        await page.ShowsAsync("#requests", $"R1 {Flight}");
        await page.ShowsAsync("#held-up", "blocked");
        Assert.EndsWith("AreaActors", await page.Tab.TitleAsync());
        Assert.Equal(0, await page.Tab.Locator("body script, #panels img, #stage img").CountAsync());

        await page.ClickCellAsync(cell[0], cell[1]);
        await page.ShowsAsync("#toggle-block", "Unblock");
        await page.AnswerAsync("#toggle-block");
        await page.ShowsAsync("#delivered", "1");
        await Wait.UntilAsync(async () =>
            double.TryParse(await page.Tab.TextContentAsync("#steps-a-bag"), out var steps) && steps >= 1
        );

        var free = await page.ColourAtAsync(1.3, 4);
        await page.ClickCellAsync(1, 4);
        await page.AnswerAsync("#toggle-block", ("reason", Flight), ("corner", "2,3"));
        await page.ShowsAsync("#selection", $": {Flight}");
        await page.ShowsAsync("#held-up", "(1,3) and 3 more are blocked");
        Assert.NotEqual(free, await page.ColourAtAsync(1.3, 4));
    }

    [ChromiumFact]
    public async Task It_asks_for_the_key_shows_a_lost_server_and_catches_up()
    {
        await using var store = await TestStore.StartAsync(("Server:ApiKey", "secret"));
        await using var page = await chromium.OpenAsync(store);

        await page.Tab.FillAsync("#key", "guess");
        await page.Tab.PressAsync("#key", "Enter");
        await page.ShowsAsync("#key-problem", "did not accept");
        await page.Tab.FillAsync("#key", "secret");
        await page.Tab.PressAsync("#key", "Enter");
        await page.ShowsAsync("#connection", "Live");

        await store.StopAsync();
        await page.ShowsAsync("#connection", "Server lost");
        await store.RestartAsync();
        await store.AddBagAsync("meanwhile");
        await page.ShowsAsync("#stored", "1");
        await page.ShowsAsync("#connection", "Live");
        Assert.DoesNotContain(page.Requests, url => url.Contains("secret"));
    }

    [ChromiumFact]
    public async Task A_trace_replays_with_its_workload_and_a_bad_one_is_named()
    {
        await using var store = await TestStore.StartAsync();
        await using var page = await chromium.OpenAsync(store);
        async Task PickAsync(string input, string name, string text) =>
            await page.Tab.SetInputFilesAsync(input, store.Folder.Write(name, text));
        Task SeekAsync(int timeMs) => page.Tab.FillAsync("#time", $"{timeMs}");
        await page.ShowsAsync("#connection", "Live");

        await page.Tab.ClickAsync("#open-replay");
        await PickAsync("#trace-file", "bad.jsonl", "\nnot a trace");
        await page.Tab.ClickAsync("#replay-start");
        await page.ShowsAsync("#replay-problem", "bad.jsonl, line 2");

        await PickAsync(
            "#trace-file",
            "day.jsonl",
            """
            {"t":9000.000,"type":"leave","bag":"007","output":"O1","request":"R1"}
            {"t":12.000,"type":"enter","bag":"007","input":"I1"}
            {"t":15.000,"type":"move","bag":"007","from":[6,1],"to":[3,1],"end":18.100}
            """
        );
        await PickAsync(
            "#workload-file",
            "day.csv",
            "Time;Event;Bag;Flight;Input;Request;Output\n10;arrive;007;LH400;I1;;\n20,5;request;;LH400;;;O2\n100;redirect;;;;R1;O1\n"
        );
        await page.Tab.SetInputFilesAsync("#layout-file", Repository.LayoutPath("tiny"));
        await page.Tab.ClickAsync("#replay-start");
        await page.ShowsAsync("#connection", "Replay");
        await page.Tab.ClickAsync("#play");

        await SeekAsync(13_000);
        var (shuttle, lane) = (await page.ColourAtAsync(6.3, 1), await page.ColourAtAsync(4.8, 1));
        await SeekAsync(16_550);
        Assert.NotEqual(shuttle, lane);
        Assert.Equal(
            (shuttle, shuttle, lane),
            (await page.ColourAtAsync(4.2, 1), await page.ColourAtAsync(4.8, 1), await page.ColourAtAsync(5.2, 1))
        );

        await SeekAsync(150_000);
        await page.ShowsAsync("#requests", "R1 LH4000/12 minto O1");
        await SeekAsync(90_000);
        await page.ShowsAsync("#requests", "to O2");
        await page.FindAsync("007", "flight LH400 · at (3,1) · 3 steps");

        await page.Tab.SelectOptionAsync("#speed", "1800");
        await page.Tab.ClickAsync("#play");
        await page.ShowsAsync("#delivered", "1");
        await page.Tab.ClickAsync("#back-to-live");
        await page.ShowsAsync("#delivered", "0");
    }

    [ChromiumFact]
    public async Task A_replay_follows_corrections_and_pauses()
    {
        const string Trace = """
            {"t":20,"type":"relocate","bag":"found","to":[9,4]}
            {"t":10,"type":"adopt","bag":"found","to":[2,3]}
            {"t":50,"type":"remove","bag":"found"}
            {"t":70,"type":"enter","bag":"late","input":"I1"}
            {"t":8000,"type":"enter","bag":"other","input":"I1"}
            {"t":9000,"type":"remove","bag":"late"}
            """;
        const string Workload = """
            time,event,bag,flight,input,x,y,area
            10,adopt,found,LH400,,2,3,
            12,arrive,late,LH400,I1,,,
            65,arrive,other,LH400,*,,,
            20,relocate,found,,,9,4,
            25,pause,,,,,,A2
            30,remove,late,,,,,
            45,resume,,,,,,
            50,remove,found,,,,,
            70,arrive,late,LH400,I1,,,
            """;
        await using var store = await TestStore.StartAsync();
        await using var page = await chromium.OpenAsync(store);
        await page.ShowsAsync("#connection", "Live");
        await page.Tab.ClickAsync("#open-replay");
        await page.Tab.SetInputFilesAsync("#trace-file", store.Folder.Write("day.jsonl", Trace));
        await page.Tab.SetInputFilesAsync("#workload-file", store.Folder.Write("day.csv", Workload));
        await page.Tab.ClickAsync("#replay-start");
        await page.Tab.ClickAsync("#play");

        await page.Tab.FillAsync("#time", "15000");
        await page.FindAsync("OUN", "flight LH400 · at (2,3)");
        await page.ShowsAsync("#queued", "1");

        await page.Tab.FillAsync("#time", "40000");
        await page.ShowsAsync("#selection", "at (9,4) · 0 steps");
        await page.ShowsAsync("#paused", "A2 is paused");
        await page.ShowsAsync("#queued", "0");
        await page.HidesAsync("#resume");

        await page.Tab.FillAsync("#time", "60000");
        await page.ShowsAsync("#selection", "removed");
        await page.HidesAsync("#paused");
        await page.ShowsAsync("#totals", "Stored0");
        await page.ShowsAsync("#delivered", "0");

        await page.Tab.FillAsync("#time", "66000");
        await page.ShowsAsync("#queues", "I11");
    }

    [ChromiumFact]
    public async Task Live_shuttles_glide_by_the_planners_own_kinematics()
    {
        await using var store = await TestStore.StartAsync();
        await using var page = await chromium.OpenAsync(store);
        var motion = new Kinematics(Layout.Read(Repository.LayoutPath("tiny")), new Cell(1, 1), new Cell(11, 1));

        var columns = await page.Tab.EvaluateAsync<double[]>(
            """
            async timesMs => {
              const { Fleet } = await import("./page/live/fleet.js");
              const fleet = new Fleet(await (await fetch("v1/layout")).json());
              const order = { id: 1, action: "move", bag: "a", from: [1, 1], to: [11, 1], releasedMs: 5000 };
              fleet.update({ timeMs: 5100, areas: [{ id: "A1", shuttles: [{ id: "a", flight: "F", cell: [1, 1] }], orders: [order] }] });
              return timesMs.map(timeMs => fleet.at(timeMs)[0].x);
            }
            """,
            Enumerable.Range(0, 11).Select(steps => 5000 + (1000 * motion.SecondsToCover(steps))).ToArray()
        );

        Assert.Equal(Enumerable.Range(1, 11).Select(x => (double)x), columns.Select(x => Math.Round(x, 6)));
    }

    [ChromiumFact]
    public async Task At_200_areas_it_asks_only_for_the_shuttles_in_view()
    {
        using var folder = new TempFolder();
        var strips = Enumerable.Range(0, 200).ToList();
        var layout = JsonNode.Parse(await File.ReadAllTextAsync(Repository.LayoutPath("tiny")))!;
        layout["width"] = 200 * 31;
        layout["height"] = 14;
        layout["areas"] = JsonSerializer.SerializeToNode(
            strips.Select(i => new
            {
                id = $"A{i + 1}",
                fromX = (31 * i) + 1,
                toX = 31 * (i + 1),
            })
        );
        layout["inputs"] = JsonSerializer.SerializeToNode(
            strips.Select(i => new
            {
                id = $"I{i + 1}",
                x = (31 * i) + 6,
                y = 1,
            })
        );
        layout["outputs"] = JsonSerializer.SerializeToNode(
            strips.Select(i => new
            {
                id = $"O{i + 1}",
                x = (31 * i) + 20,
                y = 1,
            })
        );
        layout["lanes"] = JsonSerializer.SerializeToNode(new { rows = new[] { 1 }, columns = strips.Select(i => (31 * i) + 6) });
        await using var store = await TestStore.StartAsync(
            ("ShuttleStore:LayoutFile", folder.Write("strips.json", layout.ToJsonString()))
        );
        (
            await store.SendAsync(
                "POST",
                "/v1/bags",
                new
                {
                    id = "far",
                    flight = "F",
                    input = "I150",
                }
            )
        ).Is(201);
        await store.WaitForStateAsync("/v1/bags/far", "stored");
        await using var page = await chromium.OpenAsync(store);
        IEnumerable<Uri> Sightings() => page.Requests.Where(url => url.Contains("/view/shuttles")).Select(url => new Uri(url));

        await page.ShowsAsync("#areas", "A200");
        Assert.Empty(Sightings());

        await page.FindAsync("far", "flight F · at (");
        await Wait.UntilAsync(() => Sightings().Any());
        Assert.All(Sightings().Select(url => HttpUtility.ParseQueryString(url.Query)), query =>
        {
            Assert.InRange(int.Parse(query["fromX"]!), 31 * 147, 31 * 150);
            Assert.InRange(int.Parse(query["toX"]!), 31 * 149, 31 * 152);
        });
    }

    [ChromiumFact]
    public async Task The_API_can_be_browsed_with_no_outside_network()
    {
        await using var store = await TestStore.StartAsync();
        await using var page = await chromium.OpenAsync(store, "/api/");

        await page.ShowsAsync("body", "Queue a bag at an input");
    }
}
