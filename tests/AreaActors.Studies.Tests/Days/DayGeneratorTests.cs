using System.Security.Cryptography;
using System.Text;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Simulation;
using AreaActors.Studies.Days;

namespace AreaActors.Studies.Tests;

public class DayGeneratorTests
{
    private const long HourMs = 3_600_000;

    private static readonly DayOptions Disrupted = DayOptions.Average with
    {
        Days = 3,
        DelayedShare = 0.3,
        RebookedShare = 0.05,
        FetchedShare = 0.02,
    };

    [Fact]
    public void A_seed_gives_the_same_day_for_ever() =>
        Assert.Equal(
            ("20FFAAA6EBA10325", "BB8176CE2FBD9421", "DA1B40FC149286E9"),
            (
                Fingerprint(Generate(DayOptions.Average, 1)),
                Fingerprint(Generate(DayOptions.Peak, 1)),
                Fingerprint(Generate(Disrupted, 2))
            )
        );

    [Fact]
    public void The_presets_have_the_papers_bags_and_peaks_for_any_seed()
    {
        foreach (var (options, bags, peak) in new[] { (DayOptions.Average, 4941, 595), (DayOptions.Peak, 10_040, 1939) })
        {
            for (var seed = -2; seed < 25; seed++)
            {
                var rows = Generate(options, seed);

                Assert.Equal(bags, rows.Count(row => row.Kind == RowKind.Arrive));
                Assert.InRange(DayLedger.PeakStored(rows), peak * 0.96, peak);
                DayLedger.AssertEveryBagIsAskedFor(rows);
            }
        }
    }

    [Fact]
    public void At_five_seconds_a_bag_the_peak_day_needs_four_ports_each_way()
    {
        for (var seed = 1; seed <= 10; seed++)
        {
            var rows = Generate(DayOptions.Peak, seed);

            Assert.InRange(DayLedger.BusiestQuarterHour(rows, RowKind.Arrive) * 5 / 900.0, 3, 4.1);
            Assert.InRange(DayLedger.BusiestQuarterHour(rows, RowKind.Request) * 5 / 900.0, 3, 4.1);
        }
    }

    [Fact]
    public void Flights_are_asked_for_in_blocks_of_about_twenty_over_half_an_hour_to_three_hours()
    {
        var requests = Generate(DayOptions.Average, 1).Where(row => row.Kind == RowKind.Request).ToList();
        var windows = requests
            .GroupBy(row => row.Flight)
            .Where(blocks => blocks.Count() > 1)
            .Select(blocks => blocks.Last().TimeMs - blocks.First().TimeMs)
            .ToList();

        Assert.InRange(requests.Average(row => row.Count!.Value), 18, 22);
        Assert.InRange(requests.Max(row => row.Count!.Value), 20, 29);
        Assert.InRange(windows.Min(), (HourMs / 2) - 100, HourMs);
        Assert.InRange(windows.Max(), HourMs, 3 * HourMs);
    }

    [Fact]
    public void Flight_sizes_have_the_mean_and_variance_of_a_beta_binomial_that_changes_with_the_hour()
    {
        var random = new SeededRandom(1);
        foreach (var (hour, alpha) in new[] { (6, 2.0), (10, 3.0) })
        {
            var sizes = Enumerable.Range(0, 10_000).Select(_ => FlightModel.DrawSize(150, hour * 3600, random)).ToList();
            var (mean, sum) = (sizes.Average(), alpha + 6);

            Assert.InRange(mean / (150 * alpha / sum), 0.97, 1.03);
            Assert.InRange(
                sizes.Average(size => (size - mean) * (size - mean)) / (150 * alpha * 6 * (sum + 150) / (sum * sum * (sum + 1))),
                0.94,
                1.06
            );
        }
    }

    [Fact]
    public void Bags_are_spread_over_the_inputs_and_nothing_else_depends_on_the_layout()
    {
        var rows = Generate(DayOptions.Average, 1);
        var elsewhere = DayGenerator.Generate(LayoutMaker.Strip(7), DayOptions.Average, 1);

        Assert.All(Layout.Paper.Inputs, input => Assert.InRange(rows.Count(row => row.Input == input.Id), 1130, 1340));
        Assert.Equal(rows.Select(row => row with { Input = "" }), elsewhere.Select(row => row with { Input = "" }));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(21)]
    [InlineData(300)]
    [InlineData(20_000)]
    public void A_peak_day_scaled_to_any_store_just_fits_it(int capacity)
    {
        var rows = Generate(DayOptions.Peak.ScaledTo(capacity), 3);

        Assert.InRange(DayLedger.PeakStored(rows), (capacity * 0.95) - 2, capacity);
        DayLedger.AssertEveryBagIsAskedFor(rows);
    }

    [Fact]
    public void Delays_rebookings_and_fetches_come_in_their_shares()
    {
        var rows = Generate(Disrupted, 2);
        var dueMs = rows.Where(row => row.Kind == RowKind.Arrive)
            .DistinctBy(row => row.Flight)
            .ToDictionary(row => row.Flight, row => row.DueMs!.Value);
        var lateMs = rows.Where(row => row.Kind == RowKind.Request)
            .DistinctBy(row => row.Flight)
            .Select(row => row.TimeMs - dueMs[row.Flight])
            .ToList();

        DayLedger.AssertEveryBagIsAskedFor(rows);
        Assert.InRange(rows.Count(row => row.Kind == RowKind.Rebook) / (3 * 4941.0), 0.043, 0.057);
        Assert.InRange(rows.Count(row => row.Kind == RowKind.Fetch) / (3 * 4941.0), 0.016, 0.024);
        Assert.InRange(lateMs.Count(ms => ms > 300_000) / (double)lateMs.Count, 0.22, 0.38);
        Assert.True(lateMs.Min() >= 0);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0.1, 90, 220)]
    public void Overnight_bags_come_the_evening_before(double share, int least, int most)
    {
        var rows = Generate(DayOptions.Average with { Days = 2, OvernightShare = share }, 1);

        Assert.InRange(rows.Count(row => row.TimeMs < 24 * HourMs && row.DueMs > 24 * HourMs), least, most);
        Assert.InRange(DayLedger.PeakStored(rows), 570, 595);
    }

    [Fact]
    public void Extreme_shares_still_give_a_sound_day()
    {
        var options = new DayOptions
        {
            Bags = 500,
            Days = 2,
            DelayedShare = 1,
            OvernightShare = 1,
        };

        DayLedger.AssertEveryBagIsAskedFor(Generate(options with { RebookedShare = 1 }, 1));
        DayLedger.AssertEveryBagIsAskedFor(Generate(options with { FetchedShare = 1 }, 1));
        DayLedger.AssertEveryBagIsAskedFor(Generate(options with { Bags = 1 }, 1));
    }

    [Fact]
    public void A_peak_out_of_reach_is_refused_with_the_nearest_one() =>
        Assert.Contains(
            "the nearest",
            Assert.Throws<BadInputException>(() => Generate(new DayOptions { Bags = 2000, PeakStored = 2 }, 1)).Message
        );

    private static IReadOnlyList<WorkloadRow> Generate(DayOptions options, int seed) =>
        DayGenerator.Generate(Layout.Paper, options, seed);

    private static string Fingerprint(IEnumerable<WorkloadRow> rows) =>
        Convert.ToHexString(
            SHA256.HashData(
                Encoding.UTF8.GetBytes(
                    string.Join(
                        '\n',
                        rows.Select(row => $"{row.TimeMs},{row.Kind},{row.Bag},{row.Flight},{row.Input},{row.Count},{row.DueMs}")
                    )
                )
            )
        )[..16];
}
