using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Vda5050.Sites;
using Kind = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Vda5050.Tests;

/// <summary>Someone on the floor, who drives vehicles by hand and does what the store's alarms say.</summary>
internal sealed class Person(Plant plant, Random random)
{
    private const int LooksEveryMs = 3000;

    private readonly List<(Func<bool> IsDue, Action Do)> chores = [];
    private readonly List<Fault> lasting = [];
    private readonly HashSet<ModelVehicle> inHand = [];

    /// <summary>The store may take its time over a relocation. The vehicle is left alone until the alarms show the result.</summary>
    private readonly HashSet<ModelVehicle> awaited = [];

    public void After(long spanMs, Action chore)
    {
        var atMs = plant.NowMs + spanMs;
        chores.Add((() => plant.NowMs >= atMs, chore));
    }

    /// <param name="fault">It begins now.</param>
    /// <param name="spanMs">Null for one that lasts until an alarm names it.</param>
    public void Suffer(Fault fault, int? spanMs)
    {
        fault.Set(true);
        if (spanMs is { } ms)
        {
            After(ms, () => fault.Set(false));
        }
        else
        {
            lasting.Add(fault);
        }
    }

    public void EndAllFaults() => lasting.ForEach(fault => fault.Set(false));

    /// <summary>
    /// Drives a vehicle by hand, with no state between setting off and stopping. The person keeps clear of what is already
    /// under way, and leaves the spot only once the bridge has heard that the vehicle drives. The rest is up to the bridge.
    /// </summary>
    public void Steer(ModelVehicle vehicle, bool mayGoOnGrid, double theta = 0, bool staysPut = false)
    {
        if (!vehicle.IsOnline || !inHand.Add(vehicle))
        {
            return;
        }

        var since = DateTimeOffset.UnixEpoch.AddMilliseconds(plant.NowMs);
        vehicle.SetManual(true);
        vehicle.Change(state => state with { IsDriving = true });
        chores.Add((() => plant.Control?.Vehicles[vehicle.Name].State.Timestamp > since, () => After(1000, Drive)));

        void Drive()
        {
            var covered = plant.Site.Covered(vehicle.Place, 0.01);
            vehicle.PutOn(staysPut && covered.Length == 1 ? covered[0] : FreeSpot(vehicle, mayGoOnGrid), theta);
            plant.Story?.Add($"{plant.NowMs} {vehicle.Name} is steered to {vehicle.Place}");
            After(random.Next(random.Next(4) == 0 ? 30_000 : 5000), Stop);
        }

        void Stop()
        {
            vehicle.Change(state => state with { IsDriving = false });
            After(500 + random.Next(2000), () =>
            {
                vehicle.SetManual(false);
                inHand.Remove(vehicle);
            });
        }
    }

    public void Remove(string? bag)
    {
        if (bag is not null)
        {
            plant.Send(new Command { Action = Kind.Remove, Bag = bag });
        }
    }

    public void Step()
    {
        while (chores.FindIndex(chore => chore.IsDue()) is >= 0 and var due)
        {
            var chore = chores[due].Do;
            chores.RemoveAt(due);
            chore();
        }

        // A removed bag is left on a vehicle that reports its load, so that an alarm has to ask for it.
        foreach (var vehicle in plant.Vehicles.Values)
        {
            if (vehicle is { Habits.CannotTellLoad: true, Bag: { } bag } && plant.Store.Ledger.Bags[bag].Stage == BagStage.Removed)
            {
                vehicle.SetBag(null);
            }
        }

        if (plant.NowMs % LooksEveryMs != 0)
        {
            return;
        }

        // While the bridge is away, its alarms are out of date.
        foreach (var alarm in plant.AreAlarmsFresh ? plant.Store.Alarms.ToList() : [])
        {
            if (alarm.Cause == Alarm.Types.Kind.FromController && alarm.Text.Split(' ', 3) is ["Vehicle", var name, _])
            {
                Answer(plant.Vehicles[name], alarm);
            }
            else if (alarm.Text.StartsWith("The store has a bag on a cell where no vehicle", StringComparison.Ordinal))
            {
                Remove(alarm.Bag);
            }
        }

        foreach (var stall in plant.Store.Alarms.Where(alarm => alarm.Cause == Alarm.Types.Kind.Stall).ToList())
        {
            PutBagBack(stall);
        }

        foreach (var cell in plant.Store.Ledger.Notices.Blocked.Values.ToList())
        {
            plant.Send(new Command { Action = Kind.Unblock, X = cell.X, Y = cell.Y });
        }

        if (plant.Store.Ledger.Paused.Count > 0 && inHand.Count == 0)
        {
            plant.Send(new Command { Action = Kind.Resume });
        }
    }

    private void Answer(ModelVehicle vehicle, Alarm alarm)
    {
        bool Says(string words) => alarm.Text.Contains(words, StringComparison.Ordinal);

        plant.Story?.Add($"{plant.NowMs} alarm: {alarm.Text}");
        foreach (var fault in lasting.FindAll(fault => fault.Vehicle == vehicle && Array.Exists(fault.Causes, Says)))
        {
            lasting.Remove(fault);
            fault.Set(false);
        }

        if (vehicle.Place is null)
        {
            Remove(Says("remove its bag") || Says("Remove that bag") ? alarm.Bag : null);
            if (Says("write it off"))
            {
                plant.WriteOff(vehicle);
            }

            return;
        }

        var covered = plant.Site.Covered(vehicle.Place, 0.01);
        if (inHand.Contains(vehicle) || vehicle.State.IsBusy || awaited.Contains(vehicle))
        {
            return;
        }

        if (Says("is turned by") && vehicle.Place!.Theta != 0)
        {
            Steer(vehicle, mayGoOnGrid: true, staysPut: true);
        }
        else if (Says("Take that off"))
        {
            vehicle.SetBag(null);
        }
        else if (Says("put it on the loop") && covered.Any(plant.Site.IsOnGrid))
        {
            Steer(vehicle, mayGoOnGrid: false);
        }
        else if (Says("Put the bag back on, or remove it"))
        {
            Remove(alarm.Bag);
        }
        else if (Says("Relocate or remove the bag") && covered is [var spot] && plant.Site.IsOnGrid(spot))
        {
            var replies = plant.Send(new Command { Action = Kind.Relocate, Bag = alarm.Bag, X = spot.X, Y = spot.Y });
            awaited.Add(vehicle);
            chores.Add((() => replies.Count > 0, () => Remove(replies[0].Reason.Length > 0 ? alarm.Bag : null)));
            chores.Add((() => replies.Count > 0, () => After(LooksEveryMs, () => awaited.Remove(vehicle))));
        }
        else if (Says("Relocate or remove the bag"))
        {
            Remove(alarm.Bag);
        }
    }

    /// <summary>Puts the bag of a stalled load or unload where the store has it, as the alarm asks, or removes one that is not there.</summary>
    private void PutBagBack(Alarm stall)
    {
        if (stall.Text.Contains("once the bag is at the head of the queue", StringComparison.Ordinal))
        {
            plant.Carrying(stall.Bag)?.SetBag(null);
        }
        else if (plant.Vehicles.Values.FirstOrDefault(vehicle => vehicle.Dropped.Contains(stall.Bag)) is { } emptied)
        {
            emptied.Dropped.Remove(stall.Bag);
            emptied.SetBag(stall.Bag);
        }
        else if (
            stall.Text.Contains("a bag that has gone", StringComparison.Ordinal)
            && plant.On(plant.Site.SpotOf(stall.Cell)) is { Bag: null }
        )
        {
            Remove(stall.Bag);
        }
    }

    private Spot FreeSpot(ModelVehicle vehicle, bool mayGoOnGrid)
    {
        var (site, loop) = (plant.Site, plant.Site.Loops[0]);
        var taken = plant
            .Vehicles.Values.Where(other => other != vehicle)
            .SelectMany(other => other.Ahead.Concat(site.Covered(other.Place, 0.01)))
            .Concat(plant.OrdersInFlight.SelectMany(message => message.Order.Way))
            .ToHashSet();
        var cells =
            from x in Enumerable.Range(1, site.Layout.Width)
            from y in Enumerable.Range(1, site.Layout.Height)
            select site.SpotOf(new Cell(x, y));
        var wanted = mayGoOnGrid && random.Next(3) == 0 ? cells : loop.Road;
        Spot[] free = [.. wanted.Where(spot => !taken.Contains(spot))];
        return free.Length > 0
            ? free[random.Next(free.Length)]
            : loop.Bays.Select(bay => bay.Front).Last(spot => !taken.Contains(spot));
    }
}
