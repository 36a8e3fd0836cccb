using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Simulation.Floor;

namespace AreaActors.Simulation.Tests;

public sealed class LatencyTests
{
    private static readonly Layout Slow = Layout.Parse(
        Layout.Paper.ToJson().Replace("\"maxSpeed\"", "\"latencySeconds\": 0.5, \"maxSpeed\""),
        "slow"
    );

    [Fact]
    public void A_served_floor_starts_an_order_when_it_arrives_and_its_report_takes_as_long_again()
    {
        var (floor, area) = (new FloorEmulator(Slow) { FollowsJournal = true }, new Listener());
        floor.Release(new FloorRelease("A1", [], 0), area);

        area.NowMs = 1_300;
        floor.Release(Load(releasedMs: 1_000), area);

        Assert.Equal(5_300, floor.NextReportMs);
        floor.ReportUpTo(5_300);
        Assert.Equal((1_800, 4_800), area.Heard.Select(report => (report.StartedMs, report.TimeMs)).Single());
    }

    [Fact]
    public void A_new_emulator_carries_on_with_the_orders_of_a_dead_one()
    {
        var (floor, area) = (new FloorEmulator(Slow) { FollowsJournal = true }, new Listener { NowMs = 60_000 });

        floor.Release(Load(releasedMs: 1_000), area);

        floor.ReportUpTo(61_000);
        Assert.Equal(1_500, area.Heard.Single().StartedMs);
    }

    [Fact]
    public void A_simulated_floor_reports_after_the_whole_round_trip()
    {
        var floor = new FloorEmulator(Slow);

        floor.Release(Load(releasedMs: 1_000), new Listener { NowMs = 1_000 });

        Assert.Equal(5_000, floor.NextReportMs);
    }

    private static FloorRelease Load(long releasedMs) =>
        new("A1", [new FloorOrder(1, FloorAction.Load, Slow.Inputs[0].Cell, Slow.Inputs[0].Cell, releasedMs) { Bag = "b" }], 0);

    private sealed class Listener : IFloorListener
    {
        public long NowMs { get; set; }

        public List<FloorReport> Heard { get; } = [];

        public void Report(IReadOnlyList<FloorReport> reports) => Heard.AddRange(reports);
    }
}
