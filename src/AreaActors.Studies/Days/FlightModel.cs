using AreaActors.Simulation;

namespace AreaActors.Studies.Days;

/// <summary>
/// Flights as in Hütter, "More Shuttles, Less Cost": a non-stationary Poisson process, with beta-binomial sizes that depend
/// on the time. The paper gives no parameters, so these describe a hub with a morning, a midday and an evening wave.
/// </summary>
internal static class FlightModel
{
    private const int SlotSeconds = 300;
    private const int RushHour = 8;
    private const double SizeBeta = 6;

    // Both tables hold the value at each full hour, from 00:00 to 24:00.
    private static readonly double[] Rate = [0, 0, 0, 0, 0, 3, 7, 9, 10, 9, 7, 7, 9, 8, 6, 6, 8, 9, 8, 6, 4, 2, 0, 0, 0];
    private static readonly double[] SizeAlpha =
    [
        2,
        2,
        2,
        2,
        2,
        2,
        2,
        2.4,
        2.8,
        3,
        3,
        3,
        2.8,
        2.6,
        2.4,
        2.4,
        2.6,
        2.8,
        2.8,
        2.4,
        2,
        2,
        2,
        2,
        2,
    ];

    /// <summary>
    /// Draws flights until they hold the day's bags. Given their number, Poisson times are independent draws from the rate.
    /// </summary>
    public static List<DraftFlight> DrawDay(DayOptions options, int day, SeededRandom random)
    {
        double[] rate = [.. Rate];
        rate[RushHour] *= options.MorningRush;
        var topRate = rate.Max();

        // A small store needs small flights, or a single one would be its whole peak.
        var largest = Math.Clamp((options.PeakStored ?? (options.Bags / 8)) / 3, 1, DraftFlight.LargestSize);
        var flights = new List<DraftFlight>();
        for (var bagsLeft = options.Bags; bagsLeft > 0;)
        {
            var seconds = random.NextDouble() * DayDraft.DaySeconds;
            if (!random.Chance(At(rate, seconds) / topRate))
            {
                continue;
            }

            var size = Math.Clamp(DrawSize(largest, seconds, random), 1, bagsLeft);
            var midnight = (double)day * DayDraft.DaySeconds;
            var delay = random.Chance(options.DelayedShare) ? DrawDelaySeconds(random) : 0;
            var name = $"X{(char)('A' + (flights.Count % 6))}{101 + flights.Count}{(options.Days > 1 ? $"-{day + 1}" : "")}";
            flights.Add(
                new DraftFlight(
                    name,
                    midnight + (Math.Floor(seconds / SlotSeconds) * SlotSeconds),
                    midnight + seconds + delay,
                    size
                )
            );
            bagsLeft -= size;
        }

        return flights;
    }

    /// <summary>
    /// A beta-binomial count by Pólya's urn, which needs no logarithm: those differ between machines in their last bit.
    /// </summary>
    public static int DrawSize(int largest, double secondsOfDay, SeededRandom random)
    {
        var (alpha, size) = (At(SizeAlpha, secondsOfDay), 0);
        for (var i = 0; i < largest; i++)
        {
            size += random.Chance((alpha + size) / (alpha + SizeBeta + i)) ? 1 : 0;
        }

        return size;
    }

    /// <summary>From 10 minutes to 3 hours, and mostly short.</summary>
    private static double DrawDelaySeconds(SeededRandom random) =>
        600 + (10_200 * random.NextDouble() * random.NextDouble() * random.NextDouble());

    private static double At(double[] hourly, double secondsOfDay)
    {
        var hours = secondsOfDay / 3600;
        var hour = (int)hours;
        return hourly[hour] + ((hourly[hour + 1] - hourly[hour]) * (hours - hour));
    }
}
