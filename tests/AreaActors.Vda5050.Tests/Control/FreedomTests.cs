using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;
using AreaActors.Vda5050.Vehicles;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Vda5050.Tests;

/// <summary>Things that the standard lets a vehicle do.</summary>
public sealed class FreedomTests
{
    private readonly Plant plant = new(6);

    private Loop Loop => plant.Site.Loops[0];

    [Fact]
    public void An_order_that_is_accepted_ten_minutes_late_has_kept_its_nodes()
    {
        var (vehicle, way) = SendOneThatIsPutOff();

        plant.RunFor(600_000);
        Assert.All(way, spot => Assert.Contains(spot, plant.Control!.Vehicles[vehicle.Name].Claims));

        vehicle.IsLost = false;
        plant.Settle();
        Assert.Equal(way, vehicle.Begun[0].Way);
    }

    [Fact]
    public void After_a_restart_no_empty_vehicle_is_sent_while_one_may_hold_an_order_from_before()
    {
        var (vehicle, _) = SendOneThatIsPutOff();
        vehicle.Change(state => state with { IsHalted = true });
        vehicle.IsLost = false;
        plant.RestartBridge();
        plant.Sent.Clear();

        plant.RunUntilAlarm($"{vehicle.Name} has answered no order since the bridge started");
        Assert.DoesNotContain(OrdersSent(), message => message.Order.Way.Any(Loop.Road.Contains));

        vehicle.Change(state => state with { IsHalted = false });
        plant.Settle();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_vehicle_that_charges_through_a_restart_and_rejects_without_an_id_is_stopped_so_that_it_can_answer(bool hasWarnedSo)
    {
        var vehicle = plant.Vehicles["S0002"];
        vehicle.Habits = new Habits { Reference = null, KeepsOneWarning = true };
        vehicle.Change(state => state with { Charge = 1 });
        plant.RunUntil(() => vehicle.State.IsCharging);
        vehicle.Change(state => state with { Warnings = hasWarnedSo ? [new Warning("orderError", "not now")] : [] });
        plant.KillBridge();
        plant.StartBridge();

        plant.Fill(3);
        plant.RunUntil(() => vehicle.State is { Charge: >= 80, IsCharging: false });
    }

    [Fact]
    public void A_vehicle_that_says_it_charges_on_the_road_and_rejects_its_orders_by_id_is_told_to_stop()
    {
        var vehicle = plant.Vehicles["S0006"];
        plant.RunFor(1000);
        vehicle.PutOn(Loop.Road[^1]);
        vehicle.Change(state => state with { IsCharging = true });

        plant.RunUntil(() => vehicle.Begun.Count > 0);
        plant.Settle();
    }

    [Fact]
    public void No_order_is_sent_while_a_person_drives_a_vehicle_whose_next_state_is_30_seconds_away()
    {
        var (vehicle, mouth) = (plant.Vehicles["S0006"], Loop.Road[Loop.ByKind[BayKind.Gate].Single().Mouth]);
        plant.RunFor(1000);
        vehicle.SetManual(true);
        vehicle.Change(state => state with { IsDriving = true });
        plant.RunFor(1000);
        vehicle.PutOn(mouth);
        plant.Sent.Clear();

        plant.Arrive(2);
        plant.RunFor(25_000);
        Assert.Empty(OrdersSent());
        Assert.Contains("may be anywhere", Assert.Single(plant.BridgeAlarms));

        vehicle.SetManual(false);
        plant.Settle();
    }

    [Fact]
    public void The_alarm_for_a_vehicle_that_may_be_anywhere_says_why_it_is_not_found()
    {
        var vehicle = plant.Vehicles["S0006"];
        plant.RunFor(1000);
        vehicle.SetManual(true);
        vehicle.IsLost = true;
        plant.RunFor(1000);
        vehicle.SetManual(false);
        plant.RunFor(1000);
        Assert.Matches("S0006 gives no position.* may be anywhere", Assert.Single(plant.BridgeAlarms));

        vehicle.IsOnline = false;
        plant.RunFor(12_000);
        Assert.Matches("S0006 is offline.* may be anywhere", Assert.Single(plant.BridgeAlarms));

        (vehicle.IsOnline, vehicle.IsLost) = (true, false);
        plant.Fill(2);
    }

    [Theory]
    [InlineData(180, 1)]
    [InlineData(-90, 3)]
    [InlineData(10, 9)]
    public void A_vehicle_that_faces_the_wrong_way_gets_no_order_and_claims_the_cells_that_it_juts_into(int degrees, int cells)
    {
        var bag = plant.Fill(1)[0];
        var (vehicle, spot) = (plant.Under(bag), plant.Site.SpotOf(plant.Store.Cells[bag]));
        vehicle.PutOn(spot, double.DegreesToRadians(degrees) + (degrees == 10 ? 0.04 : 0));
        plant.RunUntilAlarm($"is turned by {degrees} degrees");
        plant.Do(Action.Fetch, bag);

        plant.RunFor(20_000);
        Assert.Equal(cells, plant.Control!.Vehicles[vehicle.Name].Claims.Length);
        Assert.Equal(0, plant.Store.Ledger.Delivered);

        vehicle.PutOn(spot);
        plant.RunFor(1000);
        plant.Do(Action.Resume);
        plant.Settle();
    }

    [Fact]
    public void A_vehicle_that_stands_still_with_its_order_for_two_hours_is_sent_few_actions()
    {
        var slow = new Plant(2, stepMs: 500);
        var (vehicle, _) = slow.CatchOnTheMove();
        vehicle.IsObstructed = true;

        slow.RunFor(7_200_000);

        Assert.InRange(vehicle.KeptActions, 1, 15);
        Assert.Contains("has got no further", Assert.Single(slow.BridgeAlarms));
    }

    [Fact]
    public void A_rejection_that_names_no_order_ends_the_copies_and_its_reason_is_in_the_alarm()
    {
        var bag = plant.Fill(1)[0];
        var vehicle = plant.Under(bag);
        (vehicle.Habits, vehicle.Rejects, vehicle.TakesStaysAnyway) = (new Habits { Reference = null }, "no such node", true);
        plant.Sent.Clear();

        plant.Do(Action.Fetch, bag);
        plant.RunFor(30_000);

        Assert.Single(OrdersSent(), message => message.To.SerialNumber == vehicle.Name && message.Order.Way.Length > 1);
        Assert.Contains("no such node", Assert.Single(plant.BridgeAlarms));
        Assert.Single(plant.Reports, report => report.Outcome == FloorOutcome.Stalled);
    }

    [Fact]
    public void A_long_move_goes_in_legs_with_gaps_to_a_vehicle_whose_factsheet_asks_for_that()
    {
        var vehicle = plant.Vehicles.Values.Last();
        vehicle.Habits = new Habits { MostNodes = 2, OrderIntervalMs = 5000 };
        plant.CatchOnTheMove();
        var (begun, atMs) = (vehicle.Begun.Count, plant.NowMs);

        plant.RunUntil(() => vehicle.Begun.Count > begun);
        Assert.InRange(plant.NowMs - atMs, 4800, 6000);

        plant.RunUntil(() => plant.Store.Ledger.Delivered == 1);
        Assert.DoesNotContain(plant.Reports, report => report.Outcome == FloorOutcome.Stalled);
    }

    [Fact]
    public void A_vehicle_that_can_never_be_driven_is_named_at_the_start_and_the_others_work()
    {
        var vehicle = plant.Vehicles["S0006"];
        vehicle.Habits = new Habits();
        Tracking.Hear(plant.Control!.Vehicles["S0006"], Dialect.Of(plant.Fleet) with { Unfit = "it has no action pick" });

        plant.RunFor(1000);
        Assert.Matches("S0006 can never be driven: .* no action pick", Assert.Single(plant.BridgeAlarms));

        plant.Arrive(3);
        plant.RunUntil(() => plant.Store.Ledger.Stored == 3);
        Assert.DoesNotContain(OrdersSent(), message => message.To.SerialNumber == vehicle.Name);
    }

    [Fact]
    public void A_vehicle_that_fails_to_start_charging_is_an_alarm_and_leaves_the_only_charger_to_the_next()
    {
        var (failing, next) = (plant.Vehicles["S0002"], plant.Vehicles["S0003"]);
        failing.FailsToCharge = "not aligned";
        failing.Change(state => state with { Charge = 2 });
        plant.RunUntil(() => failing.State.LastWarning is not null);
        next.Change(state => state with { Charge = 10 });

        plant.RunUntil(() => next.State.Charge >= 80);
        Assert.Contains("S0002 did not start charging", Assert.Single(plant.BridgeAlarms, text => text.Contains("not aligned")));
        var told = plant.Sent.OfType<ActionMessage>().Where(message => message.To.SerialNumber == failing.Name);
        Assert.Equal(3, told.Count(message => message.Action == InstantAction.StartCharging));

        failing.FailsToCharge = null;
        plant.RunUntil(() => failing.State.Charge >= 80);
        plant.Settle();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(60_000)]
    public void An_offline_vehicle_whose_bag_is_removed_keeps_its_cell(int offlineMs)
    {
        var bag = plant.Fill(1)[0];
        var (vehicle, cell) = (plant.Under(bag), plant.Store.Cells[bag]);
        vehicle.IsOnline = false;
        plant.RunFor(offlineMs);

        plant.Do(Action.Remove, bag);
        plant.RunUntilAlarm("take it off the floor and write it off");

        Assert.Equal<Cell>([cell], plant.Control!.Vehicles[vehicle.Name].Claims.Select(spot => spot.Cell));
    }

    private IEnumerable<OrderMessage> OrdersSent() => plant.Sent.OfType<OrderMessage>();

    /// <summary>The gate's next vehicle loses its position just as it is sent there, and leaves the order unread.</summary>
    private (ModelVehicle Vehicle, Spot[] Way) SendOneThatIsPutOff()
    {
        static bool IsOwn(OrderMessage message) => message.Order is { Way.Length: > 1, Id: ['o', ..] };

        plant.Arrive(3);
        plant.RunUntil(() => OrdersSent().Any(IsOwn));
        var sent = OrdersSent().First(IsOwn);
        var vehicle = plant.Vehicles[sent.To.SerialNumber];
        (vehicle.Habits, vehicle.IsLost) = (vehicle.Habits with { PutsOrdersOff = true }, true);
        plant.RunFor(1000);
        return (vehicle, sent.Order.Way);
    }
}
