using AreaActors.Planning;
using AreaActors.Planning.Strategies.Lean;
using AreaActors.Simulation;
using AreaActors.Studies.Days;
using AreaActors.Verification.Judging;

namespace AreaActors.Benchmarks;

/// <summary>
/// What each idea of the lean strategy is worth: the figures with that one left out, on stores and days that tuning never saw.
/// </summary>
internal static class LeanAblation
{
    private static readonly LeanWeights All = LeanWeights.WithConvoys;

    private static readonly (string Name, LeanWeights Without)[] Ideas =
    [
        ("PriceWaste", All with { WayToward = 1, WayTowardWhenFull = 0, Descent = 0 }),
        ("Staircases", All with { Staircases = false }),
        ("BothSides", All with { BothSides = false }),
        ("EvenFill", All with { Fuller = 0, NearlyFull = 0 }),
        ("FittingPlaces", All with { Misplaced = 0, MisplacedWhenFull = 0 }),
        ("SortByDue", All with { Sorting = 0, SortingWhenFull = 0, DescentSorting = 0 }),
        ("AvoidWaits", All with { Wait = 0, UrgentWait = 0, WayWait = 0, WayOverInput = 0 }),
        ("SpreadFlights", All with { Bunching = 0 }),
        ("LevelShares", All with { LevelShares = false }),
    ];

    public static void Run(int seeds, string only)
    {
        var paired = StoreFamily.WithoutLanes(Layout.Paper, gap: 2).Build();
        (string Name, Layout Layout, DayOptions Day)[] stores =
        [
            ("Average", Layout.Paper, DayOptions.Average),
            ("Peak", Layout.Paper, DayOptions.Peak),
            ("Long stays", Layout.Paper, DayOptions.Average with { PeakStored = 1880, DelayedShare = 0.5 }),
            ("No lanes, average", paired, DayOptions.Average),
            ("No lanes, peak", paired, DayOptions.Peak),
        ];
        var columns = Array.ConvertAll(stores, store =>
            LeanTuning.ForSeeds(1, seeds, seed => new StoreDay(store.Name, store.Layout, DayGenerator.Generate(store.Layout, store.Day, seed)))
        );
        void Row(string name, Func<StoreDay, Figures> run)
        {
            if (name == "lean" || only.Split(',').Any(word => name.Contains(word, StringComparison.Ordinal)))
            {
                var cells = columns.Select(days => LeanTuning.Means(LeanTuning.ForSeeds(0, seeds, index => run(days[index]))));
                Console.WriteLine($"| {name} | {string.Join(" | ", cells)} |");
            }
        }

        Console.WriteLine($"| Steps a bag / longest queue / p95 s | {string.Join(" | ", stores.Select(store => store.Name))} |");
        Console.WriteLine($"|---|{string.Concat(stores.Select(_ => "--:|"))}");
        Row("lean", day => day.Run(All));
        foreach (var (name, without) in Ideas)
        {
            Row($"without `{name}`", day => day.Run(without));
        }

        Row("with no hints", day => (day with { Rows = [.. day.Rows.Select(row => row with { DueMs = null })] }).Run(All));
        Row("with random hints", day =>
        {
            var random = new SeededRandom(1);
            return (day with { Rows = [.. day.Rows.Select(row => row with { DueMs = random.Next(86_400_000) })] }).Run(All);
        });
    }
}
