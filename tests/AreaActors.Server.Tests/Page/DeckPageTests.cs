using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Server.Tests;

public sealed class DeckPageTests(Chromium chromium) : IClassFixture<Chromium>
{
    [ChromiumFact]
    public async Task It_opens_on_the_decks_and_goes_to_one_which_can_be_drained_and_paused()
    {
        using var folder = new TempFolder();
        var layout = LayoutMaker.Stack(Layout.Read(Repository.LayoutPath("tiny")), 3);
        await using var store = await TestStore.StartAsync(
            ("ShuttleStore:LayoutFile", folder.Write("decks.json", layout.ToJson()))
        );
        (
            await store.SendAsync(
                "POST",
                "/v1/bags",
                new
                {
                    id = "top",
                    flight = "F",
                    input = "I3",
                }
            )
        ).Is(201);
        await using var page = await chromium.OpenAsync(store);

        await page.ShowsAsync("#areas", "D3");
        Assert.DoesNotContain(page.Requests, url => url.Contains("/view/shuttles"));
        await page.Tab.ClickAsync(
            "#floor",
            new()
            {
                Position = new() { X = 300, Y = 20 },
            }
        );
        await page.ShowsAsync("#areas-title", "Areas of D1");
        await page.Tab.ClickAsync("#toggle-drain");
        await page.Tab.ClickAsync("#toggle-pause");
        await page.ShowsAsync("#selection", "paused · draining");

        await page.FindAsync("top", "flight F · at (");
        await page.ShowsAsync("#areas-title", "Areas of D3");
        await page.Tab.SelectOptionAsync("#deck", "");
        await page.ShowsAsync("#areas-title", "Decks");
    }
}
