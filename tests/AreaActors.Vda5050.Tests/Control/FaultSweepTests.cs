using AreaActors.Planning;
using AreaActors.Vda5050.Control;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Vda5050.Tests;

public sealed class FaultSweepTests
{
    /// <summary>VDA5050_SEEDS asks for more than the usual few.</summary>
    [Fact]
    public void Every_bag_gets_through_lost_messages_restarts_and_faults_if_the_operator_does_what_the_alarms_say()
    {
        var seeds = int.TryParse(Environment.GetEnvironmentVariable("VDA5050_SEEDS"), out var asked) ? asked : 8;
        Assert.All(Enumerable.Range(1, seeds), seed =>
        {
            var random = new Random(seed);
            var plant = new Plant(random.Next(14, 90), seed % 2 == 0 ? Plant.Small : EmptiesTests.AllRound, seed) { Loss = 0.2 };
            for (var round = 1; round <= 2; round++)
            {
                plant.Arrive(10);
                plant.Do(Action.Request, flight: "F");
                for (var faults = 0; faults < 25; faults++)
                {
                    plant.RunFor(random.Next(4000));
                    Disturb(plant, random);
                }

                plant.RunUntil(() => Tidy(plant) && plant.Store.Ledger is { Queued: 0, Stored: 0 });
            }

            var endMs = plant.NowMs + 60_000;
            plant.RunUntil(() => Tidy(plant) && plant.NowMs > endMs);
            plant.Settle();
            Assert.InRange(plant.Store.Ledger.Delivered, 18, 20);
        });
    }

    private static void Disturb(Plant plant, Random random)
    {
        ModelVehicle[] busy =
        [
            .. plant
                .Vehicles.Values.Where(each => each.State.IsBusy)
                .DefaultIfEmpty(plant.Vehicles.Values.First(each => each.Place is not null)),
        ];
        var vehicle = busy[random.Next(busy.Length)];
        Action<bool>[] faults =
        [
            isOn => plant.HasBroker = !isOn,
            isOn => plant.HasStore = !isOn,
            isOn => vehicle.IsOnline = !isOn,
            isOn => vehicle.RejectsOrders = isOn,
            isOn => vehicle.FailsToHandle = isOn,
            isOn => vehicle.Change(state => state with { IsHalted = isOn }),
            isOn => vehicle.Change(state => state with { FatalError = isOn ? "drive" : null }),
            _ => vehicle.Change(state => state with { Charge = 20 }),
            _ => vehicle.Restart(),
            vehicle.SetManual,
        ];
        var chosen = random.GetItems(faults, random.Next(1, 3));
        Array.ForEach(chosen, fault => fault(true));
        plant.RunFor(random.Next(random.Next(2) == 0 ? 2000 : 15_000));
        if (random.Next(4) == 0)
        {
            plant.RestartBridge();
        }

        Array.ForEach(chosen, fault => fault(false));
        Tidy(plant);
    }

    private static bool Tidy(Plant plant)
    {
        foreach (var alarm in plant.NowMs % 1000 == 0 ? plant.Control!.ListTroubles().ToList() : [])
        {
            if (plant.Vehicles.GetValueOrDefault(alarm.Text.Split(' ')[1]) is { } vehicle)
            {
                Mend(plant, vehicle, alarm);
            }
        }

        foreach (var cell in plant.Store.Ledger.Notices.Blocked.Values.ToList())
        {
            plant.Do(Action.Unblock, cell: new Cell(cell.X, cell.Y));
        }

        if (plant.Store.Ledger.Paused.Count > 0)
        {
            plant.Do(Action.Resume);
        }

        return true;
    }

    private static void Mend(Plant plant, ModelVehicle vehicle, Trouble alarm)
    {
        bool Says(string words) => alarm.Text.Contains(words, StringComparison.Ordinal);

        var spot = plant.Site.Covered(vehicle.Place, 0.01).FirstOrDefault();
        if (Says("Take that off"))
        {
            vehicle.TakeLoadOff();
        }
        else if (Says("Relocate or remove the bag") && plant.Site.IsOnGrid(spot))
        {
            vehicle.PutOn(spot);
            plant.Do(Action.Relocate, alarm.Bag!, spot.Cell);
        }
        else if (Says("Relocate or remove the bag"))
        {
            plant.Do(Action.Remove, alarm.Bag!);
        }
        else if (Says("put it on the loop") || (vehicle.Place is null && Says("write it off")))
        {
            vehicle.LiftOut();
            plant.Control!.Tracking.TakeWord(plant.Control.Vehicles[vehicle.Name], null);
        }
    }
}
