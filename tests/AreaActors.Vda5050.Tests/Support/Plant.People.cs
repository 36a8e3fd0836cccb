using AreaActors.Domain;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Vda5050.Sites;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Vda5050.Tests;

// What a host and an operator do and see.
internal sealed partial class Plant
{
    private int bags;

    public IEnumerable<string> BridgeAlarms =>
        Store.Alarms.Where(alarm => alarm.Cause == Alarm.Types.Kind.FromController).Select(alarm => alarm.Text);

    public bool IsIdle =>
        Store.Ledger is { Queued: 0, OpenRequests.Count: 0 }
        && Store.Orders.Count == 0
        && Vehicles.Values.All(each => !each.State.IsBusy);

    public ModelVehicle AtGate => On(Site.Outside(Site.Layout.Inputs[0].Cell))!;

    /// <summary>New plants, each a little further into bringing one bag in and out than the one before.</summary>
    public static IEnumerable<Plant> AtEachMomentOfABagsStay()
    {
        for (var atMs = 500; ; atMs += 200)
        {
            var plant = new Plant(3);
            plant.Arrive(1);
            plant.Do(Action.Request, flight: "F");
            plant.RunFor(atMs);
            if (plant.Store.Ledger.Delivered == 1)
            {
                yield break;
            }

            yield return plant;
        }
    }

    public ModelVehicle? On(Spot spot) => Vehicles.Values.SingleOrDefault(vehicle => vehicle.Place == Site.PositionOf(spot));

    public ModelVehicle Under(string bag) => Vehicles[Store.Ledger.Bags[bag].Vehicle];

    public ModelVehicle? Carrying(string bag) => Array.Find(everyVehicle, vehicle => vehicle.Bag == bag);

    public List<Reply> Send(Command command)
    {
        Story?.Add($"{NowMs} the store is called: {command}");
        return Store.Send(new Mail { Call = new Call { Command = command } });
    }

    public void Do(Action action, string bag = "", Cell cell = default, string flight = "")
    {
        var replies = Send(
            new Command
            {
                Action = action,
                Bag = bag,
                X = cell.X,
                Y = cell.Y,
                Flight = flight,
            }
        );
        RunUntil(() => replies.Count > 0);
        Assert.Equal("", replies[0].Reason);
    }

    public void WriteOff(ModelVehicle vehicle)
    {
        Story?.Add($"{NowMs} {vehicle.Name} is written off");
        Control?.Tracking.TakeWord(Control.Vehicles[vehicle.Name], null);
    }

    public List<string> Arrive(int count, string? input = null) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(index =>
                {
                    var port = input ?? Site.Layout.Inputs[index % Site.Layout.Inputs.Count].Id;
                    Send(
                        new Command
                        {
                            Action = Action.Arrive,
                            Bag = $"b{++bags}",
                            Flight = "F",
                            Input = port,
                        }
                    );
                    return $"b{bags}";
                }),
        ];

    public List<string> Fill(int count)
    {
        var arrived = Arrive(count);
        Settle();
        return arrived;
    }

    /// <summary>Stores a bag and fetches it, until its vehicle is between the first two nodes of a long move.</summary>
    public (ModelVehicle Vehicle, FloorOrder Order) CatchOnTheMove()
    {
        Do(Action.Pause);
        var (vehicle, cell) = (Vehicles.Values.Last(), new Cell(1, 4));
        vehicle.PutOn(Site.SpotOf(cell));
        vehicle.SetBag("x");
        Do(Action.Adopt, "x", cell, "F");
        RunUntil(() => Store.Ledger.Bags["x"].Vehicle == vehicle.Name);
        Do(Action.Resume);
        Do(Action.Fetch, "x");
        RunUntil(() => vehicle.IsBetweenNodes);
        var order = Assert.Single(Store.Orders).Order;
        Assert.True(order.From.StepsTo(order.To) >= 2);
        return (vehicle, order);
    }

    public void RunUntilAlarm(string words) =>
        RunUntil(() => BridgeAlarms.Any(text => text.Contains(words, StringComparison.Ordinal)));

    /// <summary>Runs until all work is done and no alarm stands. Each bag must then be on its vehicle, where the store has it.</summary>
    public void Settle()
    {
        var busyAtMs = NowMs;
        RunUntil(() => NowMs - (busyAtMs = IsIdle && !Store.Alarms.Any() ? busyAtMs : NowMs) > 30 * stepMs);
        Assert.All(Store.Cells, bag => Assert.Equal(Site.PositionOf(Site.SpotOf(bag.Value)), Under(bag.Key).Place));
        Assert.All(Store.Cells.Keys, bag => Assert.Equal(bag, Under(bag).Bag));
        Assert.Equal(Store.Ledger.Stored, Vehicles.Values.Count(vehicle => vehicle.Bag is not null));
    }

    /// <summary>Has every bag delivered.</summary>
    public void Empty()
    {
        Do(Action.Request, flight: "F");
        Settle();
        Assert.Equal(0, Store.Ledger.Stored);
    }

    public FloorReport? LastReportOf(FloorOrder order) =>
        Reports.FindLast(report =>
            report.Order == order.Id && report.Outcome is not (FloorOutcome.Passed or FloorOutcome.Started)
        );
}
