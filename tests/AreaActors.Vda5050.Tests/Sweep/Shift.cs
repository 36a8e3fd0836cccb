using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Vda5050.Messages;

namespace AreaActors.Vda5050.Tests;

/// <summary>
/// One seed of the sweep: a few bags pass through a small store, on vehicles with drawn habits, while faults strike. A lasting
/// fault ends only once an alarm has named its vehicle and its true cause, so a wait with no such alarm never ends.
/// </summary>
internal sealed class Shift
{
    private static readonly Layout OneArea = Layout.Parse(
        """
        {"width": 4, "height": 3, "shuttle": {"convoys": false}, "areas": [{"id": "A1", "fromX": 1, "toX": 4}],
         "inputs": [{"id": "I1", "x": 3, "y": 1}], "outputs": [{"id": "O1", "x": 1, "y": 1}], "lanes": {"rows": [1], "columns": []}}
        """,
        "sweep"
    );

    private static readonly Layout TwoAreas = Layout.Parse(
        """
        {"width": 8, "height": 3, "shuttle": {"convoys": false},
         "areas": [{"id": "A1", "fromX": 1, "toX": 4}, {"id": "A2", "fromX": 5, "toX": 8}],
         "inputs": [{"id": "I1", "x": 3, "y": 1}, {"id": "I2", "x": 7, "y": 1}],
         "outputs": [{"id": "O1", "x": 1, "y": 1}, {"id": "O2", "x": 5, "y": 1}], "lanes": {"rows": [1], "columns": []}}
        """,
        "sweep"
    );

    private readonly Random random;
    private readonly Person person;

    public Shift(int seed)
    {
        random = new Random(seed);
        var layout = random.Next(4) == 0 ? TwoAreas : OneArea;
        Plant = new Plant(random.Next(3, 7), layout, seed, stepMs: 500) { Loss = random.Next(3) * 0.1 };
        foreach (var vehicle in Plant.Vehicles.Values)
        {
            vehicle.Habits = Habits.Draw(random);
        }

        person = new Person(Plant, random);
        Plant.AfterStep += person.Step;
    }

    public Plant Plant { get; }

    /// <summary>Throws at the first thing that is wrong.</summary>
    public void Run()
    {
        Plant.Arrive(random.Next(2, 4));

        // Every bag is wanted at one output, so those of a second area cross the border.
        Plant.Send(new Command { Action = Command.Types.Kind.Request, Flight = "F", Terms = new() { Output = "O1" } });
        for (var faults = random.Next(1, 6); faults > 0; faults--)
        {
            Plant.RunFor(random.Next(random.Next(2) == 0 ? 2000 : 16_000));
            Strike();
        }

        Plant.RunUntil(() => Plant.Store.Ledger is { Queued: 0, Stored: 0 } && Plant.IsIdle);
        var delivered = Plant.Store.Ledger.Bags.Where(bag => bag.Value.Stage == BagStage.Delivered).Select(bag => bag.Key);
        Assert.Empty(delivered.Except(Plant.Vehicles.Values.SelectMany(vehicle => vehicle.Dropped)));
        Assert.All(Plant.Vehicles.Values, vehicle => Assert.InRange(vehicle.KeptActions, 0, 150));
        if (random.Next(16) == 0)
        {
            person.EndAllFaults();
            Plant.Settle();
        }
    }

    private void Strike()
    {
        var vehicle = ChooseVictim();
        var kind = random.Next(21);
        Plant.Story?.Add($"{Plant.NowMs} fault {kind} strikes {vehicle.Name}");
        if (FaultOf(kind, vehicle) is { } fault)
        {
            person.Suffer(fault, fault.Causes.Length == 0 || random.Next(2) == 0 ? random.Next(15_000) : null);
        }
        else if (kind < 14)
        {
            person.Steer(vehicle, mayGoOnGrid: true, theta: kind == 13 ? Math.PI : 0);
        }
        else if (kind == 14 && !vehicle.State.IsManual)
        {
            Restart(vehicle);
        }
        else if (kind == 19 && !vehicle.State.IsManual && Plant.Vehicles.Values.All(each => each.Place is not null))
        {
            vehicle.LiftOut();
        }
        else if (kind == 20)
        {
            // Only a bag at rest. If a removal ends an order just as its vehicle finishes it, the store rightly objects.
            var bag = $"b{random.Next(1, 4)}";
            person.Remove(Plant.Store.Orders.Exists(each => each.Order.Bag == bag) ? null : bag);
        }
        else if (Plant.Control is not null)
        {
            Plant.KillBridge();
            person.After(5500, Plant.StartBridge);

            // In a power cut, the vehicles restart too.
            Plant.Vehicles.Values.Where(each => kind == 18 && !each.State.IsManual).ToList().ForEach(Restart);
        }
    }

    /// <summary>The vehicle is away for longer than a message is on its way.</summary>
    private void Restart(ModelVehicle vehicle)
    {
        vehicle.Restart();
        person.Suffer(new Fault(vehicle, isOn => vehicle.IsOnline = !isOn, []), 1500 + random.Next(5000));
    }

    /// <summary>Half of the faults wait for an order to be on its way, and strike its vehicle before that has read it.</summary>
    private ModelVehicle ChooseVictim()
    {
        OrderMessage? Drive() => Plant.OrdersInFlight.LastOrDefault(message => message.Order.Way.Length > 1);

        var endMs = Plant.NowMs + (random.Next(2) * 20_000);
        Plant.RunUntil(() => Plant.NowMs >= endMs || Drive() is not null);
        ModelVehicle[] all = [.. Plant.Vehicles.Values];
        ModelVehicle[] working = [.. all.Where(each => Plant.Control?.Vehicles[each.Name].Trip is not null)];
        return Drive() is { } drive
            ? Plant.Vehicles[drive.To.SerialNumber]
            : random.GetItems(working.Length > 0 && random.Next(4) > 0 ? working : all, 1)[0];
    }

    private Fault? FaultOf(int kind, ModelVehicle vehicle)
    {
        Fault Of(Action<bool> set, params string[] causes) => new(vehicle, set, causes);
        Action<bool> InState(Func<VehicleState, bool, VehicleState> change) =>
            isOn => vehicle.Change(state => change(state, isOn));

        if (kind is 0 or 1)
        {
            vehicle.TakesStaysAnyway = kind == 1;
        }
        else if (kind == 8)
        {
            vehicle.Change(state => state with { Charge = 20 });
        }

        return kind switch
        {
            0 or 1 => Of(isOn => vehicle.Rejects = isOn ? "wrong map" : null, "wrong map"),
            2 => Of(InState((state, isOn) => state with { FatalError = isOn ? "motor hot" : null }), "motor hot"),
            3 => Of(InState((state, isOn) => state with { IsHalted = isOn }), "is paused"),
            4 when !vehicle.State.IsManual => Of(isOn => vehicle.IsOnline = !isOn, "is offline", "has not said where it is"),
            4 or 5 => Of(isOn => vehicle.IsLost = isOn, "gives no position", "has not said where it is"),
            6 => Of(isOn => vehicle.MissesOrders = isOn, "access to the topic order"),
            7 => Of(isOn => vehicle.IsObstructed = isOn, "has got no further"),
            8 => Of(isOn => vehicle.FailsToCharge = isOn ? "not aligned" : null, "not aligned"),
            9 => Of(isOn => vehicle.FailsToHandle = isOn),
            10 => random.Next(2) == 0 ? Of(isOn => Plant.HasBroker = !isOn) : Of(isOn => Plant.HasStore = !isOn),
            _ => null,
        };
    }
}

/// <summary>Something that goes wrong for a time.</summary>
/// <param name="Vehicle">The one that an alarm must name.</param>
/// <param name="Set">Begins or ends it.</param>
/// <param name="Causes">An alarm that has any of these words gives its true cause.</param>
internal sealed record Fault(ModelVehicle Vehicle, Action<bool> Set, string[] Causes);
