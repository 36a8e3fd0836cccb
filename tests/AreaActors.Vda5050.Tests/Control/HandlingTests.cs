using AreaActors.Domain;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Vda5050.Tests;

/// <summary>A pick takes whichever bag is next in the queue, so a second one for the same bag would mix two bags up.</summary>
public sealed class HandlingTests
{
    private readonly Plant plant = new(6);
    private readonly ModelVehicle vehicle;

    public HandlingTests() => vehicle = plant.AtGate;

    private int HandlingsBegun => plant.Vehicles.Values.Sum(each => each.Begun.Count(order => order.Handling is not null));

    private IEnumerable<FloorReport> Stalls => plant.Reports.Where(report => report.Outcome == FloorOutcome.Stalled);

    [Fact]
    public void A_pick_waits_until_the_store_has_confirmed_its_vehicle()
    {
        plant.RunFor(5000);
        plant.Arrive(1);
        plant.RunUntil(() => plant.Control!.Books.Untold.Count > 0);
        plant.HasStore = false;

        plant.RunFor(2000);
        Assert.Equal(0, HandlingsBegun);

        plant.HasStore = true;
        plant.RunFor(300);
        Assert.Equal(1, HandlingsBegun);
    }

    [Theory]
    [InlineData(false, "which is not where the store has its bag")]
    [InlineData(true, "Loading bag b1 stalled")]
    public void A_bag_that_is_steered_away_on_its_vehicle_as_the_bridge_restarts_is_not_picked_again(bool cannotTell, string alarm)
    {
        vehicle.Habits = vehicle.Habits with { CannotTellLoad = cannotTell, ForgetsInManual = true };
        plant.Arrive(1);
        plant.RunUntil(() => vehicle.IsBetweenNodes);
        plant.KillBridge();
        vehicle.SetManual(true);
        vehicle.PutOn(plant.Site.Loops[0].ByKind[BayKind.Parking].Last().Front);
        vehicle.SetManual(false);

        plant.RestartBridge();
        plant.RunFor(60_000);

        Assert.Equal(1, HandlingsBegun);
        Assert.Contains(plant.Store.Alarms, standing => standing.Bag == "b1" && standing.Text.Contains(alarm));
    }

    [Fact]
    public void After_a_power_cut_at_any_moment_of_a_bags_stay_a_vehicle_that_reports_its_load_carries_on()
    {
        foreach (var cut in Plant.AtEachMomentOfABagsStay())
        {
            CutPower(cut);
            cut.Settle();
            Assert.Equal(["b1"], cut.Vehicles.Values.SelectMany(each => each.Dropped));
            Assert.Distinct(cut.Vehicles.Values.SelectMany(each => each.Begun).Select(order => order.Id));
        }
    }

    [Fact]
    public void After_a_power_cut_a_pick_or_a_drop_that_a_vehicle_cannot_tell_of_is_stalled_and_not_sent_again()
    {
        vehicle.Habits = vehicle.Habits with { CannotTellLoad = true };
        plant.Arrive(1);
        plant.RunUntil(() => vehicle.State.Handling == Handling.UnderWay);
        CutPower(plant);
        plant.RunFor(20_000);
        Assert.Equal(1, HandlingsBegun);

        plant.Do(Action.Unblock, cell: Assert.Single(Stalls).Cell);
        plant.Do(Action.Request, flight: "F");
        plant.RunUntil(() => vehicle is { Bag: not null, State.Handling: Handling.UnderWay });
        CutPower(plant);
        plant.RunFor(20_000);

        Assert.Equal((3, 2), (HandlingsBegun, Stalls.Count()));
    }

    [Fact]
    public void A_vehicle_that_may_carry_the_bag_of_a_stalled_load_is_named_and_waits_also_after_a_restart()
    {
        vehicle.Habits = vehicle.Habits with { CannotTellLoad = true };
        plant.Arrive(1);
        plant.RunUntil(() => vehicle.IsBetweenNodes);
        CutPower(plant);
        plant.RunUntilAlarm($"{vehicle.Name} may carry bag b1");
        plant.RestartBridge();
        plant.RunFor(20_000);
        Assert.Contains("may carry bag b1", Assert.Single(plant.BridgeAlarms));
        Assert.True(vehicle.IsBetweenNodes);

        vehicle.SetBag(null);
        plant.Do(Action.Unblock, cell: Assert.Single(Stalls).Cell);

        plant.Settle();
        Assert.Equal(1, plant.Store.Ledger.Stored);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_pick_that_was_never_heard_of_is_not_repeated_once_its_vehicle_has_restarted(bool hasRestartedBefore)
    {
        vehicle.Habits = vehicle.Habits with { CannotTellLoad = true };
        plant.RunFor(5000);
        if (hasRestartedBefore)
        {
            vehicle.Restart();
            plant.RunFor(5000);
        }

        plant.Arrive(1);
        plant.RunUntil(() => plant.OrdersInFlight.Any(message => message.Order.Handling is not null));
        var lastHeard = plant.Control!.Vehicles[vehicle.Name].State;
        plant.Tamper = state => vehicle.Begun.Count > 0 && state.OrderId == vehicle.Begun[0].Id ? lastHeard : state;
        plant.RunUntil(() => vehicle.Bag is not null);
        vehicle.Restart();

        plant.RunUntil(() => Stalls.Any());
        Assert.Equal(1, HandlingsBegun);
    }

    [Fact]
    public void A_restarted_vehicle_that_rejects_the_stay_before_its_pick_is_an_alarm_and_is_asked_ever_more_rarely()
    {
        vehicle.Habits = vehicle.Habits with { CannotTellLoad = true };
        plant.RunFor(5000);
        vehicle.Restart();
        vehicle.Rejects = "wrong map";
        plant.RunFor(1000);
        plant.Sent.Clear();

        plant.Arrive(1);
        plant.RunFor(60_000);

        Assert.Contains(plant.BridgeAlarms, text => text.Contains("wrong map"));
        Assert.InRange(plant.Sent.OfType<OrderMessage>().Count(message => message.To.SerialNumber == vehicle.Name), 1, 10);
        vehicle.Rejects = null;
        plant.Settle();
    }

    [Fact]
    public void A_bridge_that_restarts_twice_still_knows_a_pick_that_it_never_saw_end()
    {
        vehicle.Habits = vehicle.Habits with { CannotTellLoad = true };
        plant.Arrive(1);
        plant.RunUntil(() => vehicle.State.Handling == Handling.UnderWay);
        plant.RestartBridge();
        plant.RunUntil(() => vehicle.State.OrderId.Contains(':', StringComparison.Ordinal));
        plant.RestartBridge();

        plant.Settle();
        Assert.Same(vehicle, plant.Under("b1"));
        Assert.Empty(Stalls);
    }

    [Fact]
    public void A_bag_that_waited_before_the_first_start_is_picked_by_a_vehicle_that_cannot_tell_its_load()
    {
        vehicle.Habits = vehicle.Habits with { CannotTellLoad = true };
        plant.KillBridge();
        plant.Arrive(1);

        plant.RestartBridge();

        plant.Settle();
        Assert.Same(vehicle, plant.Under("b1"));
    }

    [Fact]
    public void A_bag_that_is_removed_while_its_load_waits_for_a_vehicle_is_not_picked()
    {
        vehicle.Change(state => state with { IsHalted = true });
        plant.Arrive(2, "I1");
        plant.RunFor(5000);

        plant.Send(new() { Action = Action.Remove, Bag = "b1" });
        plant.RunFor(1000);
        vehicle.Change(state => state with { IsHalted = false });

        plant.Settle();
        Assert.Equal((1, "b2"), (HandlingsBegun, vehicle.Bag));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_load_that_was_released_just_after_its_bags_removal_is_refused_whichever_is_heard_first(bool isRemovalFirst)
    {
        vehicle.Change(state => state with { IsHalted = true });
        plant.RunFor(5000);
        var removedAtMs = plant.NowMs;
        if (!isRemovalFirst)
        {
            plant.Arrive(1);
            plant.RunUntil(() => plant.Control!.Books.All.Any());
        }

        plant.Control!.Books.Removed("b1", removedAtMs);
        plant.Arrive(isRemovalFirst ? 1 : 0);
        plant.RunUntil(() => plant.Reports.Count > 0);
        Assert.Equal(FloorOutcome.Refused, plant.Reports[0].Outcome);

        // The store still has the bag, as it would if the bag had come again.
        vehicle.Change(state => state with { IsHalted = false });
        plant.Settle();
        Assert.Equal("b1", vehicle.Bag);
    }

    [Fact]
    public void A_load_is_stalled_if_its_vehicle_is_written_off_during_the_pick()
    {
        plant.Arrive(1);
        plant.RunUntil(() => vehicle.State.Handling == Handling.UnderWay);
        vehicle.LiftOut();
        plant.RunUntilAlarm("write it off");

        plant.WriteOff(vehicle);
        plant.RunUntil(() => plant.Store.Ledger.Notices.Blocked.Count > 0);
        plant.Do(Action.Unblock, cell: Assert.Single(Stalls).Cell);

        plant.Settle();
        Assert.Equal(1, plant.Store.Ledger.Stored);
    }

    [Fact]
    public void Nobody_is_asked_to_remove_a_bag_that_was_dropped_before_its_vehicle_died()
    {
        plant.Arrive(1);
        plant.Do(Action.Request, flight: "F");
        plant.RunUntil(() => vehicle.Dropped.Count > 0);
        vehicle.LiftOut();

        plant.RunUntilAlarm("is offline");
        Assert.DoesNotContain("remove", Assert.Single(plant.BridgeAlarms));

        plant.WriteOff(vehicle);
        plant.Settle();
        Assert.Equal(1, plant.Store.Ledger.Delivered);
    }

    [Fact]
    public void A_vehicle_that_the_store_still_names_for_a_stalled_load_is_free_after_a_restart()
    {
        vehicle.FailsToHandle = true;
        plant.Arrive(1);
        plant.RunUntil(() => plant.Store.Ledger.Notices.Blocked.Count > 0);
        plant.RunFor(1000);
        plant.Store.Ledger.Bags["b1"].Vehicle = vehicle.Name;

        plant.RestartBridge();
        vehicle.Change(state => state with { Charge = 5 });

        plant.RunUntil(() => vehicle.State.IsCharging);
        Assert.Equal("", plant.Store.Ledger.Bags["b1"].Vehicle);
    }

    private static void CutPower(Plant plant)
    {
        plant.KillBridge();
        plant.HasBroker = false;
        plant.Vehicles.Values.ToList().ForEach(each => each.Restart());
        plant.HasBroker = true;
        plant.RestartBridge();
    }
}
