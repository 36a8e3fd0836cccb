namespace AreaActors.Server.Tests;

public sealed class ClearingPageTests(Chromium chromium) : IClassFixture<Chromium>
{
    [ChromiumFact]
    public async Task A_rectangle_is_cleared_and_the_page_says_what_keeps_a_bag_there()
    {
        await using var store = await TestStore.StartAsync();
        (await store.AdoptAsync("dead", 2, 4)).Is(200);
        (await store.SendAsync("PUT", "/v1/blocked-cells/2/4")).Is(200);
        await using var page = await chromium.OpenAsync(store);

        await page.FindAsync("2,2", "Cell (2,2)");
        await page.Tab.ClickAsync("#toggle-clear");
        await page.Tab.FillAsync("#question [name=corner]", "2,4");
        await page.Tab.ClickAsync("#question-yes");

        await page.ShowsAsync("#selection", "cleared");
        await page.ShowsAsync("body", "Bag dead stands on (2,4): its cell is blocked");
        await page.Tab.ClickAsync("#toggle-clear");
        await page.Tab.ClickAsync("#question-yes");
        await page.ShowsAsync("#toggle-clear", "Clear (2,2)");
        Assert.Equal(2, (await store.ListAsync("/v1/cleared-cells")).Count);
    }
}
