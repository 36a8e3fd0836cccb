using AreaActors.Domain;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Vda5050.Control;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Vda5050.Tests;

/// <summary>
/// The store's machines, the bridge's core and model vehicles, on one virtual clock. At every step it checks that no two
/// vehicles overlap, and that the store has heard nothing that cannot be true.
/// </summary>
internal sealed partial class Plant
{
    private const int StepMs = FleetControl.ReviewMs;

    private readonly Random random;
    private readonly List<(long AtMs, ModelVehicle To, Outgoing Message)> toVehicles = [];
    private readonly List<(long AtMs, string From, VehicleState State)> toBridge = [];
    private long startedAtMs;
    private int heardEvents;
    private int runs;

    public Plant(int vehicles = 12, Layout? layout = null, int seed = 1)
    {
        layout ??= Small;
        (random, Store, Fleet) = (new Random(seed), new MachineStore(layout), FleetMaker.Make(layout, vehicles));
        Site = FleetFile.SiteFor(Fleet, layout, "fleet");
        Vehicles = Fleet.Vehicles.ToDictionary(
            each => each.SerialNumber,
            each => new ModelVehicle(Site, each.SerialNumber, each.Start!.Position)
        );
        StartBridge();
    }

    public static Layout Small { get; } = Layout.Read(Repository.PathOf("config/vda5050/store.json"));

    public Fleet Fleet { get; }

    public Site Site { get; }

    public MachineStore Store { get; }

    public Dictionary<string, ModelVehicle> Vehicles { get; }

    /// <summary>Null while the bridge is down.</summary>
    public FleetControl? Control { get; private set; }

    public long NowMs { get; private set; }

    /// <summary>The share of messages that are lost. As many are repeated, and any may be late.</summary>
    public double Loss { get; set; }

    public bool HasBroker
    {
        get;
        set
        {
            field = value;
            toVehicles.Clear();
            toBridge.Clear();
            Control?.BrokerChanged(value);
        }
    } = true;

    public bool HasStore { get; set; } = true;

    /// <summary>Corrections come by another way than orders, and may lag.</summary>
    public bool HasCorrections { get; set; } = true;

    public List<FloorReport> Reports { get; } = [];

    public List<Outgoing> Sent { get; } = [];

    public void KillBridge() => Control = null;

    public void StartBridge()
    {
        (Control, startedAtMs, heardEvents) = (new FleetControl(Site, Fleet, $"run{++runs}"), NowMs, Store.Announced.Count);
        toBridge.Clear();
        Control.BrokerChanged(HasBroker);
        foreach (
            var (bag, cell) in Store.Cells.Where(bag => Store.Ledger.Bags[bag.Key].Stage is BagStage.Stored or BagStage.Unloading)
        )
        {
            Control.Books.Enter(bag, cell, Control.Vehicles.GetValueOrDefault(Store.Ledger.Bags[bag].Vehicle));
        }
    }

    /// <summary>The next run begins once the lease is over.</summary>
    public void RestartBridge()
    {
        KillBridge();
        RunFor(5500);
        StartBridge();
    }

    public void RunFor(long spanMs)
    {
        var endMs = NowMs + spanMs;
        RunUntil(() => NowMs >= endMs);
    }

    public void RunUntil(Func<bool> holds)
    {
        for (var endMs = NowMs + 1_800_000; !holds(); Step())
        {
            if (NowMs > endMs)
            {
                Assert.Fail(
                    $"Waited in vain.\n{string.Join('\n', [.. Store.Alarms.Select(alarm => alarm.Text), .. Store.Orders.Select(order => $"{order}")])}"
                );
            }
        }
    }

    private void Step()
    {
        NowMs += StepMs;
        Control?.Clock.NowMs = NowMs - startedAtMs;
        Control?.Clock.FloorMs = NowMs;
        StepVehicles();
        Store.RunTo(NowMs);
        if (Control is { } control)
        {
            StepBridge(control);
        }

        AssertApart();
        Assert.Equal(0, Store.Ledger.Notices.AlarmCounts[(int)Alarm.Types.Kind.Contradiction]);
    }

    private void StepVehicles()
    {
        // A broker keeps the order of one sender's messages.
        var arrived = toVehicles.TakeWhile(message => message.AtMs <= NowMs).ToList();
        toVehicles.RemoveRange(0, arrived.Count);
        arrived.FindAll(message => message.To.IsOnline).ForEach(message => message.To.Hear(message.Message));
        foreach (var vehicle in Vehicles.Values)
        {
            vehicle.Step();
            if (vehicle.HasNews && vehicle.IsOnline)
            {
                vehicle.State = vehicle.State with
                {
                    HeaderId = vehicle.State.HeaderId + 1,
                    Timestamp = DateTimeOffset.UnixEpoch.AddMilliseconds(NowMs),
                };
                toBridge.AddRange(Arrivals().Select(atMs => (atMs, vehicle.Name, vehicle.State)));
            }

            vehicle.HasNews = false;
        }
    }

    private void StepBridge(FleetControl control)
    {
        foreach (var (_, from, state) in toBridge.Where(message => message.AtMs <= NowMs))
        {
            control.Tracking.Hear(control.Vehicles[from], state);
            control.React();
        }

        toBridge.RemoveAll(message => message.AtMs <= NowMs);
        if (HasStore)
        {
            TalkToStore(control);
        }

        control.Review();
        Sent.AddRange(control.Trips.Outbox);
        toVehicles.AddRange(
            control.Trips.Outbox.SelectMany(
                _ => Arrivals(),
                (message, atMs) => (atMs, Vehicles[message.To.SerialNumber], message)
            )
        );
        control.Trips.Outbox.Clear();
    }

    private void TalkToStore(FleetControl control)
    {
        for (; HasCorrections && heardEvents < Store.Announced.Count; heardEvents++)
        {
            var news = Store.Announced[heardEvents];
            if (news.Topic == Topic.BagRemoved)
            {
                control.Books.Removed(news.Bag, news.TimeMs);
            }
            else if (news.Topic is Topic.BagRelocated or Topic.BagAdopted)
            {
                control.Books.Placed(news.Bag, new Cell(news.X, news.Y), news.TimeMs);
            }
        }

        control.TakeOrders(Store.Orders, []);
        control.Reports.Outbox.ForEach(each => Store.Report(each.Area, each.Report));
        Reports.AddRange(control.Reports.Outbox.Select(each => each.Report));
        control.Pauses.ForEach(area => Send(new Command { Action = Action.Pause, Area = area }));
        control.Reports.Outbox.Clear();
        control.Pauses.Clear();
        if (NowMs % 500 == 0)
        {
            var alarms = control
                .ListTroubles()
                .Select(trouble => new Alarm
                {
                    Cause = Alarm.Types.Kind.FromController,
                    Text = trouble.Text,
                    Bag = trouble.Bag ?? "",
                });
            var rides = control.Books.Untold.Select(ride => new Ride { Bag = ride.Key, Vehicle = ride.Value ?? "" });
            Store.Send(
                new Mail
                {
                    CheckIn = new CheckIn
                    {
                        Controller = "bridge",
                        Begins = true,
                        Alarms = { alarms },
                        Rides = { rides },
                    },
                }
            );
            control.Books.Untold.Clear();
            control.Clock.LeaseEndsAtMs = control.Clock.NowMs + 4000;
        }
    }

    private IEnumerable<long> Arrivals()
    {
        var copies =
            !HasBroker || random.NextDouble() < Loss ? 0
            : random.NextDouble() < Loss ? 2
            : 1;
        return Enumerable.Range(0, copies).Select(_ => NowMs + (Loss > 0 ? random.Next(400) : 0));
    }

    private void AssertApart()
    {
        var taken = new Dictionary<Spot, string>();
        foreach (var vehicle in Vehicles.Values)
        {
            foreach (var spot in Site.Covered(vehicle.Place, 0.01).Where(spot => !taken.TryAdd(spot, vehicle.Name)))
            {
                Assert.Fail($"{vehicle.Name} and {taken[spot]} are both on {spot}.");
            }
        }
    }
}
