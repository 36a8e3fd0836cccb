namespace AreaActors.Server.Tests;

public sealed class StuckReplayTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Trace = """
        {"t":0,"type":"adopt","bag":"a","to":[2,3]}
        {"t":0,"type":"adopt","bag":"b","to":[3,3]}
        {"t":0,"type":"adopt","bag":"c","to":[4,3]}
        {"t":0,"type":"adopt","bag":"d","to":[5,3]}
        {"t":20,"type":"move","bag":"b","from":[3,3],"to":[3,1],"end":25}
        {"t":30,"type":"leave","bag":"b","output":"O1","request":"R1"}
        """;

    private const string Workload = """
        time,event,bag,flight,input,x,y,request
        0,adopt,a,F1,,2,3,
        0,adopt,b,F1,,3,3,
        0,adopt,c,F2,,4,3,
        0,adopt,d,F3,,5,3,
        10,request,,F1,,,,
        10,request,,F2,,,,
        100,cancel,,,,,,R2
        3600,request,,F3,,,,
        3700,arrive,e,F3,I1,,,
        """;

    [ChromiumFact]
    public async Task A_replay_shows_work_that_is_never_done_takes_a_typed_time_and_still_shows_live_alarms()
    {
        await using var store = await TestStore.StartAsync(("Server:Floor", "external"), ("ShuttleStore:Speed", "1"));
        await using var page = await chromium.OpenAsync(store);
        async Task GoToAsync(string time)
        {
            await page.Tab.FillAsync("#typed-time", time);
            await page.Tab.PressAsync("#typed-time", "Enter");
        }

        await page.ShowsAsync("#connection", "Live");
        await page.Tab.ClickAsync("#open-replay");
        await page.Tab.SetInputFilesAsync("#trace-file", store.Folder.Write("day.jsonl", Trace));
        await page.Tab.SetInputFilesAsync("#workload-file", store.Folder.Write("day.csv", Workload));
        await page.Tab.ClickAsync("#replay-start");
        await page.ShowsAsync("#unfinished", "2 bags still owed to 2 requests (R1, R3), and 1 bag still queued");

        await GoToAsync("50");
        await page.ShowsAsync("#clock", "00:00:50");
        await page.FindAsync("R2", "open · 0 of 1 bag");
        await GoToAsync("1:01:40");
        await page.ShowsAsync("#selection", "cancelled · 0 of 0 bags");
        await page.FindAsync("R1", "open · 1 of 2 bags");
        await page.ShowsAsync("#open-requests", "2");
        await GoToAsync("day 2, 00:10");
        await page.ShowsAsync("#notice", "runs from 00:00:00 to 01:01:40");
        await GoToAsync("noon");
        await page.ShowsAsync("#notice", "noon is not a time");

        const string CheckIn = """{"id":"one","begins":true,"alarms":[{"text":"A door is open.","cell":[8,2]}]}""";
        (await store.SendAsync("PUT", "/v1/floor/controller", CheckIn)).Is(204);
        await page.ShowsAsync("#connection[data-state=alarm]", "Replay · 1 alarm");
        await page.Tab.ClickAsync("#alarms >> text=Go to (8,2)");
        await page.ShowsAsync("#selection", "Cell (8,2)");
        await page.HidesAsync("#player");
        await page.HidesAsync("#unfinished");
    }
}
