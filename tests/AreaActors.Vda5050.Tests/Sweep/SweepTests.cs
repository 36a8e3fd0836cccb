using System.Diagnostics;
using AreaActors.Domain.Protocol;
using AreaActors.Vda5050.Vehicles;
using Xunit.Abstractions;
using Xunit.Sdk;

namespace AreaActors.Vda5050.Tests;

public sealed class SweepTests(ITestOutputHelper output)
{
    /// <summary>VDA5050_SEEDS asks for more seeds, and VDA5050_FIRST_SEED for others. The first seed that fails tells its story.</summary>
    [Fact]
    public void Vehicles_never_overlap_no_order_is_driven_twice_and_every_wait_ends_or_has_an_alarm_with_its_cause()
    {
        var (first, count, watch) = (Asked("VDA5050_FIRST_SEED", 1), Asked("VDA5050_SEEDS", 500), Stopwatch.StartNew());
        var failed = Enumerable
            .Range(first, count)
            .Select(seed => (Seed: seed, Failure: FailureOf(new Shift(seed))))
            .Where(each => each.Failure is not null)
            .Take(50)
            .ToList();

        output.WriteLine($"{count:N0} seeds from {first} took {watch.Elapsed.TotalSeconds:F0} s.");
        if (failed.Count > 0)
        {
            var failures = failed.Select(each => $"Seed {each.Seed}: {each.Failure}");
            Assert.Fail(string.Join('\n', [.. failures, .. StoryOf(failed[0].Seed)]));
        }
    }

    [Fact]
    public void It_finds_a_collision_if_an_order_counts_as_lost_a_second_after_its_last_copy() =>
        AssertFinds("overlap", plant =>
            plant.AfterStep += () =>
            {
                foreach (var vehicle in plant.Control?.Vehicles.Values ?? [])
                {
                    if (
                        vehicle.Trip is { Order: not null, IsEchoed: false } trip
                        && vehicle.HeardAtMs - trip.Copies.LastAtMs >= Tracking.InFlightMs
                    )
                    {
                        vehicle.Trip = null;
                        plant.Control!.Tracking.Claim(vehicle);
                    }
                }
            }
        );

    [Fact]
    public void It_finds_a_collision_if_driving_is_not_read() =>
        AssertFinds("overlap", plant => plant.Tamper = state => state with { IsDriving = state.IsDriving && !state.IsManual });

    [Fact]
    public void It_finds_a_turn_on_the_spot_if_theta_is_not_read() =>
        AssertFinds("turns on the spot", plant =>
            plant.Tamper = state => state with { Position = state.Position is { } position ? position with { Theta = 0 } : null }
        );

    [Fact]
    public void It_finds_a_wait_without_its_cause_if_only_rejections_that_name_their_order_are_read() =>
        AssertFinds("Waited in vain", plant =>
            plant.Tamper = state =>
                state with
                {
                    Warnings = [.. state.Warnings.Where(warning => warning is not { Type: "orderError", OrderId: null })],
                }
        );

    [Fact]
    public void It_finds_a_bag_that_is_picked_twice_if_the_store_forgets_which_vehicle_is_to_pick_it() =>
        AssertFinds("have both picked", plant =>
            plant.AfterStep += () =>
            {
                foreach (var bag in plant.Store.Ledger.Bags.Values.Where(bag => bag.Stage == BagStage.Queued))
                {
                    bag.Vehicle = "";
                }
            }
        );

    private static int Asked(string variable, int usual) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), out var asked) ? asked : usual;

    private static string? FailureOf(Shift shift)
    {
        try
        {
            shift.Run();
            return null;
        }
        catch (Exception problem)
        {
            return problem is XunitException ? problem.Message : $"{problem}";
        }
    }

    private static string[] StoryOf(int seed)
    {
        var shift = new Shift(seed) { Plant = { Story = [] } };
        FailureOf(shift);
        var habits = shift.Plant.Vehicles.Values.Select(vehicle => $"{vehicle.Name}: {vehicle.Habits}");
        return [$"The story of seed {seed}:", .. habits, .. shift.Plant.Story.Take(1000)];
    }

    private void AssertFinds(string words, Action<Plant> takeFixOut)
    {
        var found = Enumerable
            .Range(1, 2000)
            .FirstOrDefault(seed =>
            {
                var shift = new Shift(seed);
                takeFixOut(shift.Plant);
                return FailureOf(shift)?.Contains(words, StringComparison.Ordinal) == true;
            });

        output.WriteLine($"Seed {found} finds it.");
        Assert.NotEqual(0, found);
        Assert.Null(FailureOf(new Shift(found)));
    }
}
