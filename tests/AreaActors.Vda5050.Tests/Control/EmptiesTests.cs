using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Tests;

public sealed class EmptiesTests
{
    /// <summary>Ports on all four sides, and in a corner.</summary>
    public static Layout AllRound { get; } =
        Layout.Parse(
            """
            {"width": 12, "height": 5, "shuttle": {"convoys": false},
             "areas": [{"id": "A1", "fromX": 1, "toX": 6}, {"id": "A2", "fromX": 7, "toX": 12}],
             "inputs": [{"id": "I1", "x": 1, "y": 3}, {"id": "I2", "x": 12, "y": 5}],
             "outputs": [{"id": "O1", "x": 4, "y": 1}, {"id": "O2", "x": 12, "y": 2}]}
            """,
            "all-round"
        );

    [Theory]
    [InlineData(30)]
    [InlineData(150)]
    public void Bags_go_in_and_out_again_and_again_and_the_empties_leave_the_road_free(int vehicles)
    {
        var plant = new Plant(vehicles, AllRound);
        for (var round = 0; round < 2; round++)
        {
            plant.Fill(24);
            plant.Empty();
        }

        var loop = plant.Site.Loops[0];
        Assert.Equal(48, plant.Store.Ledger.Delivered);
        Assert.All(loop.Road, spot => Assert.Null(plant.On(spot)));
        Assert.All(loop.ByKind[BayKind.Gate], gate => Assert.NotNull(plant.On(gate.Front)));
    }

    [Fact]
    public void Each_deck_has_its_own_map_and_loop_so_ports_may_face_each_other_across_a_border()
    {
        var layout = Layout.Parse(
            """
            {"width": 12, "height": 4, "shuttle": {"convoys": false},
             "decks": [{"id": "low", "fromX": 1, "toX": 6}, {"id": "high", "fromX": 7, "toX": 12}],
             "areas": [{"id": "A1", "fromX": 1, "toX": 6}, {"id": "A2", "fromX": 7, "toX": 12}],
             "inputs": [{"id": "I1", "x": 6, "y": 2}, {"id": "I2", "x": 7, "y": 2}],
             "outputs": [{"id": "O1", "x": 6, "y": 3}, {"id": "O2", "x": 7, "y": 3}]}
            """,
            "two decks"
        );
        var plant = new Plant(30, layout);

        plant.Fill(20);
        plant.RestartBridge();
        plant.Empty();

        Assert.Equal(
            ["low 15", "high 15"],
            plant.Vehicles.Values.CountBy(each => each.Place!.MapId).Select(map => $"{map.Key} {map.Value}")
        );
    }

    [Fact]
    public void A_bag_waits_while_every_vehicle_is_taken_and_gets_the_one_of_an_idle_gate()
    {
        var plant = new Plant(3, AllRound);
        var bags = plant.Arrive(4, "I1");

        plant.RunUntil(() => plant.Store.Ledger.Stored == 3);
        plant.RunUntilAlarm("Input I1 has no empty vehicle");
        plant.Do(Command.Types.Kind.Fetch, bags[0]);

        plant.Settle();
        Assert.Equal(BagStage.Stored, plant.Store.Ledger.Bags[bags[3]].Stage);
    }

    [Fact]
    public void Low_vehicles_get_no_bag_and_take_turns_at_the_charger()
    {
        var plant = new Plant(6);
        ModelVehicle[] low = [plant.AtGate, plant.Vehicles["S0002"]];
        Array.ForEach(low, vehicle => vehicle.Change(state => state with { Charge = 20 }));
        var charger = Assert.Single(plant.Site.Loops[0].ByKind[BayKind.Charger]).Front;

        var bag = plant.Arrive(1)[0];
        plant.RunUntil(() => low.Any(vehicle => vehicle.State.IsCharging));
        Assert.True(plant.On(charger)!.State.IsCharging);
        plant.RunUntil(() => low.All(vehicle => vehicle.State is { Charge: >= 80, IsCharging: false }));

        plant.Settle();
        Assert.DoesNotContain(plant.Under(bag), low);
        Assert.Null(plant.On(charger));
    }

    [Fact]
    public void Faulty_vehicles_get_no_bag_and_one_at_the_gate_holds_its_input_up_until_it_is_mended()
    {
        var plant = new Plant(6);
        var (atGate, next) = (plant.AtGate, plant.Vehicles["S0002"]);
        Array.ForEach([atGate, next], vehicle => vehicle.Change(state => state with { FatalError = "drive" }));

        plant.Arrive(3);
        plant.RunUntilAlarm("Input I1 has no empty vehicle");
        Assert.Contains($"Vehicle {atGate.Name} has a fatal error: drive. Mend it, or lift it out.", plant.BridgeAlarms);
        Assert.Empty(atGate.Begun);

        atGate.Change(state => state with { FatalError = null });
        plant.RunUntil(() => plant.Store.Ledger.Stored == 3);
        Assert.Empty(next.Begun);
    }

    [Fact]
    public void An_offline_vehicle_keeps_the_road_closed_until_it_is_written_off()
    {
        var plant = new Plant(4);
        plant.Arrive(3);
        var mouth = plant.Site.Loops[0].Road[plant.Site.Loops[0].ByKind[BayKind.Gate].Single().Mouth];
        plant.RunUntil(() => plant.On(mouth) is not null);
        var lost = plant.On(mouth)!;
        lost.LiftOut();

        plant.RunUntilAlarm($"{lost.Name} is offline");
        plant.RunFor(20_000);
        Assert.Equal(1, plant.Store.Ledger.Stored);

        plant.Control!.Tracking.TakeWord(plant.Control.Vehicles[lost.Name], null);
        plant.Settle();
        Assert.Equal(3, plant.Store.Ledger.Stored);
    }
}
