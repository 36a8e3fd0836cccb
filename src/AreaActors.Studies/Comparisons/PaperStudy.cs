using AreaActors.Planning;
using AreaActors.Studies.Days;

namespace AreaActors.Studies.Comparisons;

/// <summary>A row of Table 1 in Hütter, "More Shuttles, Less Cost".</summary>
internal sealed record PublishedRow(int Inputs, int Outputs, int MaxInputQueue, double StepsPerBag, double DensityPercent);

/// <summary>The paper's six layouts and two days, with the figures that it published for them.</summary>
internal static class PaperStudy
{
    private static readonly (string Layout, PublishedRow Peak, PublishedRow Average)[] Table =
    [
        ("opposite-1x10", new(4, 4, 4, 31.6, 82.7), new(4, 4, 3, 23.5, 82.7)),
        ("same-side-1x10", new(4, 5, 52, 31.7, 87.6), new(4, 5, 3, 19.7, 87.6)),
        ("roadmap-1x10", new(5, 5, 35, 33.6, 53.1), new(5, 5, 2, 28.9, 53.1)),
        ("opposite-1x6", new(5, 5, 5, 35.8, 81.5), new(5, 5, 2, 27.9, 81.5)),
        ("same-side-1x6", new(4, 5, 91, 30.3, 86.9), new(4, 5, 3, 17.6, 86.9)),
        ("roadmap-1x6", new(5, 5, 18, 36.8, 57.5), new(5, 5, 2, 32.6, 57.5)),
    ];

    public static IReadOnlyList<string> LayoutNames { get; } = [.. Table.Select(row => row.Layout)];

    public static Layout LayoutNamed(string name)
    {
        using var reader = new StreamReader(typeof(PaperStudy).Assembly.GetManifestResourceStream($"{name}.json")!);
        return Layout.Parse(reader.ReadToEnd(), name);
    }

    /// <summary>
    /// The table's rows in its order. The roadmap layouts run the roadmap strategy, and the dense ones each of those given.
    /// </summary>
    public static IReadOnlyList<StudyCase> Cases(IReadOnlyList<StrategyKind> denseStrategies)
    {
        var (peak, average) = (StudyDay.Generated("peak", DayOptions.Peak), StudyDay.Generated("average", DayOptions.Average));
        return
        [
            .. from row in Table
            let layout = LayoutNamed(row.Layout)
            from strategy in row.Layout.StartsWith("roadmap", StringComparison.Ordinal) ? [StrategyKind.Roadmap] : denseStrategies
            from day in new[] { (Day: peak, Published: row.Peak), (Day: average, Published: row.Average) }
            select new StudyCase(layout, strategy, day.Day) { Published = day.Published },
        ];
    }
}
