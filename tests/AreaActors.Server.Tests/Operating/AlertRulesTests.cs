using System.Text.Json;
using System.Text.RegularExpressions;
using AreaActors.Actors;

namespace AreaActors.Server.Tests;

public sealed partial class AlertRulesTests
{
    [Fact]
    public async Task Every_series_that_the_rules_name_is_in_the_metrics()
    {
        var rules = File.ReadAllText(Repository.PathOf("config/prometheus/alerts.yml"));
        await using var store = await TestStore.StartAsync(("ShuttleStore:CallTimeout", "00:00:02"));

        // Restarts have no series until there has been one, so a write is made to fail.
        store.RunSql("ALTER TABLE area_actors_journal RENAME TO away");
        (await store.SendAsync("PUT", "/v1/pause")).IsProblem(503);
        store.RunSql("ALTER TABLE away RENAME TO area_actors_journal");
        var metrics = await Wait.ForAsync(
            async () =>
                (await store.GetAsync("/metrics")).Text is var text && text.Contains("areaactors_alarms_active") ? text : null,
            "the coordinator is back"
        );

        var names = MetricName().Matches(rules).Select(match => match.Value).ToHashSet();
        Assert.Equal(4, names.Count);
        Assert.All(names, name => Assert.Matches($"(?m)^{name}[{{ ]", metrics));

        var kinds = Enum.GetNames<AlarmKind>().Select(JsonNamingPolicy.CamelCase.ConvertName).ToList();
        Assert.All(kinds, kind => Assert.Matches($"(?m)^areaactors_alarms_active{{.*kind=\"{kind}\"", metrics));
        Assert.All(KindLabel().Matches(rules), match => Assert.Contains(match.Groups[1].Value, kinds));
    }

    [GeneratedRegex(@"areaactors_\w+")]
    private static partial Regex MetricName();

    [GeneratedRegex("kind!?=\"(\\w+)\"")]
    private static partial Regex KindLabel();
}
