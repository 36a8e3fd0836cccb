using AreaActors.Planning.Layouts;

namespace AreaActors.Server.Tests;

public sealed class MetricsTests
{
    [Fact]
    public async Task Beyond_two_thousand_areas_each_area_and_input_keeps_its_series()
    {
        const int Areas = 2010;
        using var folder = new TempFolder();
        File.WriteAllText(folder.PathOf("strip.json"), LayoutMaker.Strip(Areas).ToJson());
        await using var store = await TestStore.StartAsync(("ShuttleStore:LayoutFile", folder.PathOf("strip.json")));

        string[] metrics = ["area_stored", "area_fill", "steps_total", "queue_length"];
        await Wait.UntilAsync("every series is there", async () =>
        {
            var text = await store.Http.GetStringAsync($"{store.Url}/metrics");
            Assert.DoesNotContain("otel_metric_overflow", text);
            var lines = text.Split('\n');
            return metrics.All(name =>
                lines.Count(line => line.StartsWith($"areaactors_{name}", StringComparison.Ordinal)) == Areas
            );
        });
    }
}
