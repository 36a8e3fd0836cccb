using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Vda5050.Messages;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Vda5050.Tests;

public sealed class VehicleTroubleTests
{
    private readonly Plant plant = new();

    [Fact]
    public void A_move_is_reported_cell_by_cell_and_a_cell_only_once_it_is_wholly_left()
    {
        var (vehicle, order) = plant.CatchOnTheMove();
        Assert.DoesNotContain(plant.Reports, report => report.Order == order.Id);

        plant.RunUntil(() => plant.Reports.Exists(report => report.Order == order.Id));
        Assert.Equal((FloorOutcome.Passed, order.From.Toward(order.To, 1)), (plant.Reports[^1].Outcome, plant.Reports[^1].Cell));
        Assert.DoesNotContain(plant.Site.SpotOf(order.From), plant.Site.Covered(vehicle.Place, 0.01));
        plant.Settle();
    }

    [Fact]
    public void A_rejected_order_is_stalled_at_its_start()
    {
        var bag = plant.Fill(1)[0];
        var (vehicle, cell) = (plant.Under(bag), plant.Store.Cells[bag]);
        vehicle.Rejects = "no route";
        plant.Do(Action.Fetch, bag);

        plant.RunUntilAlarm("has rejected an order: no route");
        plant.RunFor(1000);
        Assert.Equal(cell, Assert.Single(plant.Reports, report => report.Outcome == FloorOutcome.Stalled).Cell);

        vehicle.Rejects = null;
        plant.Do(Action.Unblock, cell: cell);
        plant.Settle();
    }

    [Fact]
    public void After_a_fatal_error_the_order_is_cancelled_and_nothing_is_reported_between_nodes()
    {
        var (vehicle, order) = plant.CatchOnTheMove();
        vehicle.Change(state => state with { FatalError = "drive" });

        plant.RunFor(40_000);
        Assert.True(vehicle.IsBetweenNodes);
        Assert.Null(plant.LastReportOf(order));
        Assert.Contains("fatal error", Assert.Single(plant.BridgeAlarms));

        vehicle.Change(state => state with { FatalError = null });
        plant.Settle();
        Assert.Equal(FloorOutcome.Finished, plant.Reports.First(report => report.Cell == order.To).Outcome);
    }

    [Fact]
    public void A_broken_vehicle_that_is_pushed_onto_a_node_of_its_way_is_stalled_there()
    {
        var (vehicle, order) = plant.CatchOnTheMove();
        vehicle.Change(state => state with { FatalError = "drive" });
        plant.RunFor(2000);

        vehicle.PutOn(plant.Site.SpotOf(order.From.Toward(order.To, 1)));

        plant.RunFor(1000);
        Assert.Equal(
            (FloorOutcome.Stalled, order.From.Toward(order.To, 1)),
            (plant.LastReportOf(order)?.Outcome, plant.LastReportOf(order)?.Cell)
        );
    }

    [Fact]
    public void A_vehicle_that_is_held_up_as_it_steps_back_onto_its_bags_cell_is_not_called_astray()
    {
        var bag = plant.Fill(1)[0];
        var (vehicle, spot) = (plant.Under(bag), plant.Site.SpotOf(plant.Store.Cells[bag]));
        vehicle.IsObstructed = true;
        vehicle.Nudge(alongY: plant.Site.Layout.CellDepthMetres / 2);
        plant.RunUntil(() => vehicle.State.IsBusy);
        plant.RunFor(1000);

        plant.Do(Action.Fetch, bag);

        plant.RunUntilAlarm("has got no further");
        Assert.Contains(spot, plant.Control!.Vehicles[vehicle.Name].Claims);
    }

    [Fact]
    public void A_paused_vehicle_keeps_its_order_and_carries_on_afterwards()
    {
        var (vehicle, order) = plant.CatchOnTheMove();
        vehicle.Change(state => state with { IsHalted = true });

        plant.RunFor(40_000);
        Assert.Null(plant.LastReportOf(order));
        Assert.Contains("is paused", Assert.Single(plant.BridgeAlarms));

        vehicle.Change(state => state with { IsHalted = false });
        plant.Settle();
    }

    [Fact]
    public void Nothing_is_reported_of_an_offline_vehicle_until_it_is_back()
    {
        var (vehicle, order) = plant.CatchOnTheMove();
        vehicle.IsOnline = false;

        plant.RunUntilAlarm($"{vehicle.Name} is offline");
        Assert.Null(plant.LastReportOf(order));

        vehicle.IsOnline = true;
        plant.Settle();
    }

    [Fact]
    public void A_dead_vehicle_is_lifted_out_and_writing_it_off_frees_its_cells()
    {
        var (vehicle, order) = plant.CatchOnTheMove();
        vehicle.LiftOut();
        plant.RunUntilAlarm("lift it out, write it off and remove its bag");

        plant.WriteOff(vehicle);
        plant.Do(Action.Remove, "x");

        plant.Settle();
        Assert.Null(plant.LastReportOf(order));
        Assert.Empty(plant.Control!.Vehicles[vehicle.Name].Claims);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_relocation_moves_the_claim_of_an_offline_vehicle_whether_it_or_the_next_order_is_heard_first(bool isHeardFirst)
    {
        var (vehicle, _) = plant.CatchOnTheMove();
        var cell = new Cell(5, 3);
        vehicle.SetManual(false);
        vehicle.IsOnline = false;
        vehicle.PutOn(plant.Site.SpotOf(cell));

        plant.HasCorrections = isHeardFirst;
        plant.Do(Action.Relocate, "x", cell);
        plant.RunFor(1000);
        plant.HasCorrections = true;
        plant.RunFor(1000);

        Assert.Equal([plant.Site.SpotOf(cell)], plant.Control!.Vehicles[vehicle.Name].Claims);
        vehicle.IsOnline = true;
        plant.Settle();
    }

    [Fact]
    public void Manual_mode_pauses_the_area_and_a_relocation_ends_the_order_of_a_vehicle_that_was_driven_away()
    {
        var (vehicle, order) = plant.CatchOnTheMove();
        vehicle.SetManual(true);
        vehicle.PutOn(plant.Site.SpotOf(new Cell(5, 3)));
        plant.RunUntilAlarm("manual mode");
        vehicle.SetManual(false);

        plant.RunUntilAlarm("is on (5,3), which is not where the store has its bag");
        Assert.Equal([0], plant.Store.Ledger.Paused);
        plant.Do(Action.Relocate, "x", new Cell(5, 3));
        Assert.Null(plant.LastReportOf(order));
        plant.Do(Action.Resume);

        plant.Settle();
        Assert.Equal(1, plant.Store.Ledger.Delivered);
    }

    [Fact]
    public void No_vehicle_is_sent_through_one_that_the_store_does_not_know_of()
    {
        var bag = plant.Fill(1)[0];
        var strays = plant
            .Site.Layout.Outputs.Zip(plant.Vehicles.Values.Reverse(), (output, vehicle) =>
                (Spot: plant.Site.SpotOf(output.Cell), Vehicle: vehicle, Home: plant.Site.Covered(vehicle.Place, 0.01)[0])
            )
            .ToList();
        strays.ForEach(stray => stray.Vehicle.PutOn(stray.Spot));
        plant.RunUntilAlarm("is on (3,1) with no bag that the store knows");

        plant.Do(Action.Fetch, bag);
        plant.RunFor(60_000);
        Assert.Equal(0, plant.Store.Ledger.Delivered);

        strays.ForEach(stray => stray.Vehicle.PutOn(stray.Home));
        plant.Settle();
    }

    [Fact]
    public void A_pick_or_a_drop_that_fails_is_stalled_and_leaves_the_bag_where_it_was()
    {
        var vehicle = plant.AtGate;
        foreach (var port in new[] { FloorAction.Load, FloorAction.Unload })
        {
            vehicle.FailsToHandle = true;
            _ =
                port == FloorAction.Load
                    ? plant.Arrive(1).Count
                    : plant.Send(new() { Action = Action.Request, Flight = "F" }).Count;
            plant.RunUntil(() => plant.Store.Ledger.Notices.Blocked.Count > 0);
            var stall = plant.Reports.FindLast(report => report.Outcome == FloorOutcome.Stalled)!;
            Assert.Equal(
                plant.Site.PositionOf(port == FloorAction.Load ? plant.Site.Outside(stall.Cell) : plant.Site.SpotOf(stall.Cell)),
                vehicle.Place
            );

            vehicle.FailsToHandle = false;
            plant.Do(Action.Unblock, cell: stall.Cell);
            plant.Settle();
        }

        Assert.Equal(1, plant.Store.Ledger.Delivered);
    }

    [Fact]
    public void An_order_that_has_not_begun_is_refused_once_its_way_is_blocked()
    {
        var bag = plant.Fill(1)[0];
        var vehicle = plant.Under(bag);
        vehicle.Change(state => state with { IsHalted = true });
        plant.Do(Action.Fetch, bag);
        plant.RunUntil(() => plant.Store.Orders.Count > 0);
        var order = plant.Store.Orders[0].Order;

        plant.Do(Action.Block, cell: order.To);

        plant.RunFor(1000);
        Assert.Equal(FloorOutcome.Refused, plant.LastReportOf(order)?.Outcome);
    }

    [Fact]
    public void A_vehicle_that_loses_its_position_keeps_its_cells_and_nothing_is_guessed()
    {
        var (vehicle, order) = plant.CatchOnTheMove();
        vehicle.Restart();
        vehicle.IsLost = true;

        plant.RunUntilAlarm("gives no position");
        Assert.Null(plant.LastReportOf(order));
        Assert.Contains(plant.Site.SpotOf(order.To), plant.Control!.Vehicles[vehicle.Name].Claims);

        vehicle.IsLost = false;
        plant.Settle();
    }

    [Fact]
    public void An_old_state_changes_nothing_but_one_from_a_vehicle_that_has_restarted_counts()
    {
        plant.RunFor(1000);
        var (tracking, vehicle) = (plant.Control!.Tracking, plant.Control.Vehicles["S0001"]);
        var last = vehicle.State;

        Assert.False(tracking.Hear(vehicle, last));
        Assert.False(tracking.Hear(vehicle, new VehicleState { HeaderId = last.HeaderId - 1, Timestamp = last.Timestamp }));
        Assert.True(tracking.Hear(vehicle, last with { HeaderId = 0, Timestamp = last.Timestamp.AddSeconds(1) }));
    }
}
