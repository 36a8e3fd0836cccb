using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Vda5050.Tests;

public sealed class RestartTests
{
    [Fact]
    public void A_bridge_that_is_killed_at_any_moment_of_a_bags_stay_picks_it_up_with_no_stall()
    {
        foreach (var plant in Plant.AtEachMomentOfABagsStay())
        {
            plant.RestartBridge();
            plant.Settle();
            Assert.Equal(2, plant.Vehicles.Values.Sum(vehicle => vehicle.Begun.Count(order => order.Handling is not null)));
            Assert.DoesNotContain(plant.Reports, report => report.Outcome == FloorOutcome.Stalled);
        }
    }

    [Fact]
    public void After_a_restart_nothing_is_ordered_until_every_empty_vehicle_has_answered_or_is_written_off()
    {
        var plant = new Plant();
        var (carrying, empty) = (plant.Under(plant.Fill(1)[0]), plant.Vehicles["S0012"]);
        carrying.IsOnline = false;
        empty.LiftOut();
        plant.RestartBridge();
        plant.Sent.Clear();

        plant.Arrive(1);
        plant.RunFor(20_000);
        Assert.StartsWith("Vehicle S0012 has not said where it is", Assert.Single(plant.BridgeAlarms));
        Assert.Empty(plant.Sent.OfType<OrderMessage>());

        plant.WriteOff(empty);
        plant.RunUntil(() => plant.Store.Ledger.Stored == 2);
        carrying.IsOnline = true;
        plant.Empty();
    }

    [Fact]
    public void A_silent_vehicle_that_an_earlier_run_saw_away_from_its_bags_cell_is_not_taken_to_be_there()
    {
        var plant = new Plant();
        var vehicle = plant.Under(plant.Fill(1)[0]);
        vehicle.PutOn(plant.Site.Loops[0].Road[plant.Site.Loops[0].ByKind[BayKind.Gate].Single().Mouth]);
        plant.RunUntilAlarm("not where the store has its bag");
        vehicle.IsOnline = false;
        plant.RestartBridge();
        plant.Sent.Clear();

        plant.Do(Action.Resume);
        plant.Arrive(2);
        plant.RunFor(60_000);

        Assert.Empty(plant.Sent.OfType<OrderMessage>());
        Assert.StartsWith($"Vehicle {vehicle.Name} has not said where it is", Assert.Single(plant.BridgeAlarms));
    }

    [Fact]
    public void Two_vehicles_that_were_put_on_each_others_cells_keep_their_own_bags_through_a_restart()
    {
        var plant = new Plant();
        var bags = plant.Fill(2);
        var (first, second) = (plant.Under(bags[0]), plant.Under(bags[1]));
        first.PutOn(plant.Site.SpotOf(plant.Store.Cells[bags[1]]));
        second.PutOn(plant.Site.SpotOf(plant.Store.Cells[bags[0]]));
        plant.RunUntilAlarm("not where the store has its bag");

        plant.RestartBridge();
        plant.RunFor(20_000);

        Assert.All([first, second], each => Assert.Equal(each.Bag, plant.Control!.Books.Of(plant.Control.Vehicles[each.Name])?.Bag));
        Assert.Equal(2, plant.BridgeAlarms.Count(text => text.Contains("not where the store has its bag")));
    }

    [Fact]
    public void A_bag_with_no_vehicle_on_its_cell_is_an_alarm_and_is_bound_once_it_is_relocated()
    {
        var plant = new Plant();
        var vehicle = plant.Vehicles["S0012"];
        vehicle.PutOn(plant.Site.SpotOf(new Cell(2, 3)));
        vehicle.SetBag("x");
        plant.Do(Action.Adopt, "x", new Cell(9, 3), "F");
        plant.RunUntilAlarm("no vehicle without one is known to stand");
        plant.Do(Action.Fetch, "x");
        plant.RunFor(5000);
        Assert.Empty(plant.Reports);

        plant.Do(Action.Relocate, "x", new Cell(2, 3));

        plant.Settle();
        Assert.Contains(vehicle.Begun, order => order.Handling == ("drop", "x"));
    }

    [Fact]
    public void A_bag_that_is_removed_just_before_a_restart_lets_go_of_its_vehicle_although_its_order_is_still_listed()
    {
        var plant = new Plant();
        var (vehicle, _) = plant.CatchOnTheMove();
        vehicle.SetManual(true);
        plant.Do(Action.Remove, "x");
        plant.RestartBridge();
        Assert.NotEmpty(plant.Store.Orders);

        vehicle.SetManual(false);
        plant.RunUntilAlarm("with no bag that the store knows");
    }

    [Fact]
    public void A_bag_is_not_called_lost_while_the_vehicle_that_names_its_order_has_yet_to_answer_a_stay()
    {
        var plant = new Plant();
        var (vehicle, _) = plant.CatchOnTheMove();
        vehicle.MissesOrders = true;
        plant.RestartBridge();

        // As if the earlier run had never told the store of the bag's vehicle.
        plant.Control!.Books.Close(plant.Control.Books.All.Single());
        plant.RunFor(5000);

        Assert.Empty(plant.BridgeAlarms);
        vehicle.MissesOrders = false;
        plant.Settle();
    }

    [Fact]
    public void A_bag_is_an_alarm_if_the_vehicle_that_named_its_order_is_written_off_before_it_answers_a_stay()
    {
        var plant = new Plant();
        var (vehicle, _) = plant.CatchOnTheMove();
        vehicle.SetManual(false);
        vehicle.MissesOrders = true;
        plant.KillBridge();
        plant.RunFor(1000);
        plant.Store.Ledger.Bags["x"].Vehicle = "";
        plant.RestartBridge();
        plant.RunFor(2000);

        vehicle.LiftOut();
        plant.RunUntilAlarm("is offline");
        plant.WriteOff(vehicle);

        plant.RunUntilAlarm("is written off, but the store has a bag on it");
    }

    [Fact]
    public void No_order_is_sent_once_the_lease_has_run_out()
    {
        var plant = new Plant(40);
        plant.Fill(10);
        plant.Do(Action.Request, flight: "F");
        plant.RunUntil(() => plant.Store.Ledger.Delivered == 2);

        plant.HasStore = false;
        plant.RunFor(4000);
        plant.Sent.Clear();
        plant.AtGate.Change(state => state with { Charge = 5 });
        plant.RunFor(20_000);

        Assert.Empty(plant.Sent.OfType<OrderMessage>());
        plant.HasStore = true;
        plant.Settle();
    }

    [Fact]
    public void A_broker_that_is_away_is_one_alarm()
    {
        var plant = new Plant();
        plant.CatchOnTheMove();

        plant.HasBroker = false;
        plant.RunFor(20_000);
        Assert.Contains("cannot reach its MQTT broker", Assert.Single(plant.BridgeAlarms));

        plant.HasBroker = true;
        plant.Settle();
    }
}
