using System.Diagnostics;
using AreaActors.Domain.Areas;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Benchmarks;

/// <summary>How the time to plan an area again grows with the fetches that are open in it.</summary>
internal static class OpenFetches
{
    private const int Rounds = 200;

    public static void Run()
    {
        int[] counts = [500, 2_000];
        var areas = Array.ConvertAll(counts, AreaWithFetches);
        var times = Array.ConvertAll(counts, _ => new List<double>());
        for (var round = 0; round < Rounds * counts.Length; round++)
        {
            var area = areas[round % counts.Length];
            var began = Stopwatch.GetTimestamp();
            area.Draft.Reconsider();
            area.Decide(area.NowMs);
            times[round % counts.Length].Add(Stopwatch.GetElapsedTime(began).TotalMicroseconds);
        }

        var medians = Array.ConvertAll(times, taken => taken.Order().ElementAt(taken.Count / 2));
        Console.WriteLine(
            $"{counts[0]} open fetches: {medians[0]:F0} µs a round. {counts[1]}: {medians[1]:F0} µs, {medians[1] / medians[0]:F1} times as long."
        );
    }

    private static Area AreaWithFetches(int count)
    {
        var layout = Layout.Parse(
            """
            {"width": 60, "height": 40, "lanes": {"rows": [1]}, "areas": [{"id": "A1", "fromX": 1, "toX": 60}],
             "inputs": [{"id": "I1", "x": 1, "y": 1}], "outputs": [{"id": "O1", "x": 30, "y": 1}]}
            """,
            "one large area"
        );
        var stored = new AreaSnapshot();
        for (var i = 0; i < count; i++)
        {
            var facts = new BagFacts
            {
                Id = $"b{i}",
                Flight = "F",
                Input = "I1",
                Fetched = true,
            };
            stored.Bags.Add(
                new AreaBag
                {
                    Facts = facts,
                    Stage = AreaBag.Types.Kind.Stored,
                    X = 1 + (i % 60),
                    Y = 2 + (i / 60),
                }
            );
            stored.Shares.Add(
                new Share
                {
                    Request = i + 1,
                    Flight = "F",
                    Bag = facts.Id,
                    Count = 1,
                    LastResort = true,
                }
            );
        }

        var area = new Area(layout, 0, new MachineSettings());
        area.Restore(new Snapshot { Area = stored });
        area.Activate(0);
        return area;
    }
}
