using AreaActors.Simulation;

namespace AreaActors.Studies.Days;

/// <summary>Flights and their bags after all random draws. Only the factor by which stays are stretched is still open.</summary>
internal sealed class DayDraft
{
    public const int DaySeconds = 86_400;

    private const double LongestLeadSeconds = 6 * 3600;
    private const double MorningEndsSeconds = 10 * 3600;
    private const double EveningSeconds = 3 * 3600;
    private const int RebookingReachSeconds = 2 * 3600;

    /// <param name="flights">In any order. None is due in the first half hour after <paramref name="startSeconds"/>.</param>
    /// <param name="startSeconds">The midnight before which only overnight bags come.</param>
    /// <param name="options">The shares of bags that are rebooked, fetched or come overnight.</param>
    /// <param name="random">The source of all chance.</param>
    public DayDraft(IEnumerable<DraftFlight> flights, double startSeconds, DayOptions options, SeededRandom random)
    {
        StartSeconds = startSeconds;
        Flights = [.. flights.OrderBy(flight => flight.OpensSeconds)];
        Bags = new DraftBag[Flights.Sum(flight => flight.BookedBags)];
        var (count, reach) = (0, 0);
        for (var index = 0; index < Flights.Length; index++)
        {
            var flight = Flights[index];
            while (
                reach < Flights.Length
                && (reach <= index + 1 || Flights[reach].OpensSeconds <= flight.OpensSeconds + RebookingReachSeconds)
            )
            {
                reach++;
            }

            for (var i = 0; i < flight.BookedBags; i++)
            {
                var bag = Bags[count++] = DrawBag(flight, Flights.AsSpan((index + 1)..reach), options, random);
                bag.Leaves?.LeavingBags += 1;
            }
        }
    }

    public double StartSeconds { get; }

    /// <summary>In the order in which they open.</summary>
    public DraftFlight[] Flights { get; }

    public DraftBag[] Bags { get; }

    /// <summary>
    /// Each bag's lead is drawn alone, so that all flights' bags together come as a non-stationary Poisson process.
    /// </summary>
    private DraftBag DrawBag(DraftFlight flight, ReadOnlySpan<DraftFlight> later, DayOptions options, SeededRandom random)
    {
        var lead =
            LongestLeadSeconds * (0.1 + (0.9 * random.NextDouble())) * (0.1 + (0.9 * random.NextDouble())) * random.NextDouble();
        var bag = new DraftBag(flight, lead, random.NextDouble())
        {
            Leaves = flight,
            ChangeShare = 0.1 + (0.8 * random.NextDouble()),
        };
        if (StartSeconds > 0 && flight.DueSeconds < StartSeconds + MorningEndsSeconds && random.Chance(options.OvernightShare))
        {
            bag = bag with { OvernightSeconds = StartSeconds - 1 - (EveningSeconds * random.NextDouble()) };
        }

        if (flight.Replacements.Count > 0)
        {
            return bag with { Leaves = flight.Replacements[random.Next(flight.Replacements.Count)], ChangeShare = 1 };
        }

        var draw = random.NextDouble();
        if (draw < options.FetchedShare)
        {
            return bag with { Leaves = null };
        }

        var other =
            draw < options.FetchedShare + options.RebookedShare && later.Length > 0 ? later[random.Next(later.Length)] : flight;
        return other.Replacements.Count == 0 ? bag with { Leaves = other } : bag;
    }
}
