using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation;

namespace AreaActors.Studies.Days;

/// <summary>
/// Makes up days of baggage. Every bag is asked for in the end. A seed gives the same rows on every machine,
/// and on every layout but for the inputs.
/// </summary>
internal static class DayGenerator
{
    private const int MostDraws = 40;

    /// <summary>Large days hardly differ from draw to draw, so drawing again stops after this many bags.</summary>
    private const int MostBagsDrawn = 1_000_000;

    /// <summary>Below this, bags come at the last minute.</summary>
    private const double LeastLikelyStretch = 0.4;

    public static IReadOnlyList<WorkloadRow> Generate(
        Layout layout,
        DayOptions options,
        int seed,
        CancellationToken cancellation = default
    )
    {
        options.Check();
        var random = new SeededRandom(seed);
        var rows = new DraftRows(layout, random);
        for (var day = 0; day < options.Days; day++)
        {
            var (draft, stretch) = Fit(
                () => new DayDraft(FlightModel.DrawDay(options, day, random), (double)day * DayDraft.DaySeconds, options, random),
                options,
                cancellation
            );
            rows.Add(draft, stretch);
        }

        return rows.InOrder();
    }

    /// <summary>
    /// Draws until a day meets the peak with likely stays and the port load asked for, or else takes the first that meets the
    /// peak.
    /// </summary>
    public static (DayDraft Draft, double Stretch) Fit(Func<DayDraft> draw, DayOptions options, CancellationToken cancellation)
    {
        (DayDraft Draft, double Stretch)? fallback = null;
        var nearest = int.MaxValue;
        for (var (draws, bags) = (0, 0); draws < MostDraws && bags < MostBagsDrawn; draws++)
        {
            cancellation.ThrowIfCancellationRequested();
            var draft = draw();
            if (options.PeakStored is not { } peak)
            {
                return (draft, 1);
            }

            var load = new DraftLoad(draft);
            var stretch = load.StretchFor(peak);
            var (reached, inputs, outputs) = load.Measure(stretch);
            if (reached <= peak && reached >= peak - Math.Max(1, peak / 50))
            {
                var loadsPorts = options.PortsNeeded is not { } ports || (inputs == ports && outputs == ports);
                if (stretch >= LeastLikelyStretch && loadsPorts)
                {
                    return (draft, stretch);
                }

                fallback ??= (draft, stretch);
            }

            nearest = Math.Abs(reached - peak) < Math.Abs(nearest - peak) ? reached : nearest;
            bags += draft.Bags.Length;
        }

        return fallback
            ?? throw new BadInputException(
                $"These bags cannot peak at {options.PeakStored} stored: the nearest that their flights allow is about {nearest}. Change the peak or the number of bags."
            );
    }
}
