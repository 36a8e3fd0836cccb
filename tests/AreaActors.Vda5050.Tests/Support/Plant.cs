using System.Collections.Concurrent;
using AreaActors.Domain;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Vda5050.Control;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Sites;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Vda5050.Tests;

/// <summary>
/// The store's machines, the bridge's core and model vehicles, on one virtual clock. At every step it checks that no two
/// vehicles overlap or have picked the same bag, and that the store has heard nothing that cannot be true.
/// </summary>
internal sealed partial class Plant
{
    private static readonly ConcurrentDictionary<(Layout, int), (Fleet, Site)> Sites = [];

    private readonly Random random;
    private readonly int stepMs;
    private readonly ModelVehicle[] everyVehicle;
    private List<(string Area, FloorOrder Order)>? listed;
    private List<KeyValuePair<string, string?>> ridesInFlight = [];
    private long startedAtMs;
    private long checkedInAtMs;
    private int heardEvents;
    private int runs;

    public Plant(int vehicles = 12, Layout? layout = null, int seed = 1, int stepMs = FleetControl.ReviewMs)
    {
        layout ??= Small;
        (random, Store, this.stepMs) = (new Random(seed), new MachineStore(layout), stepMs);
        (Fleet, Site) = Sites.GetOrAdd((layout, vehicles), _ =>
            FleetMaker.Make(layout, vehicles) is var fleet ? (fleet, FleetFile.SiteFor(fleet, layout, "fleet")) : default
        );
        var stride = Math.Min(stepMs / 500.0, 0.6);
        everyVehicle =
        [
            .. Fleet.Vehicles.Select(each => new ModelVehicle(Site, each.SerialNumber, each.Start!.Position, random, stride)),
        ];
        Vehicles = everyVehicle.ToDictionary(vehicle => vehicle.Name);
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

    public System.Action? AfterStep { get; set; }

    /// <summary>Set it to have every message noted.</summary>
    public List<string>? Story { get; set; }

    public bool AreAlarmsFresh => NowMs - checkedInAtMs <= 5 * stepMs;

    public bool HasStore { get; set; } = true;

    /// <summary>Corrections come by another way than orders, and may lag.</summary>
    public bool HasCorrections { get; set; } = true;

    public List<FloorReport> Reports { get; } = [];

    public void KillBridge() => Control = null;

    public void StartBridge()
    {
        (Control, startedAtMs, heardEvents) = (new FleetControl(Site, Fleet, $"{++runs:000}-run"), NowMs, Store.Announced.Count);
        Story?.Add($"{NowMs} the bridge starts");
        (listed, ridesInFlight) = (null, []);
        Reconnect();
        var cells = Store.Cells;
        foreach (var (id, bag) in Store.Ledger.Bags.Where(each => !each.Value.HasGone))
        {
            var isQueued = bag.Stage == BagStage.Queued;
            Cell? cell = !isQueued && cells.TryGetValue(id, out var known) ? known : null;
            Control.EnterBag(id, cell, bag.Vehicle, isQueued);
        }

        Store.Announced.FindAll(news => news.Topic == Topic.BagRemoved).ForEach(news => Control.Books.EnterRemoved(news.Bag));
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
        for (var endMs = NowMs + spanMs; NowMs < endMs;)
        {
            Step();
        }
    }

    public void RunUntil(Func<bool> holds)
    {
        for (var endMs = NowMs + 3_600_000; !holds(); Step())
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
        NowMs += stepMs;
        Control?.Clock.NowMs = NowMs - startedAtMs;
        Control?.Clock.FloorMs = NowMs;
        StepVehicles();
        Store.RunTo(NowMs);
        if (Control is { } control)
        {
            StepBridge(control);
        }

        AssertApart();
        AssertNoBagIsPickedTwice();
        if (Store.Ledger.Notices.AlarmCounts[(int)Alarm.Types.Kind.Contradiction] > 0)
        {
            Assert.Fail($"The store has heard a lie. {string.Join(' ', Store.Alarms.Select(alarm => alarm.Text))}");
        }

        AfterStep?.Invoke();
    }

    private void StepBridge(FleetControl control)
    {
        var hasNews = TellBridge(control);
        if (HasStore)
        {
            TalkToStore(control);
        }

        // A review takes most of a step's time, and has little to do without news.
        if (hasNews || NowMs % (4 * stepMs) == 0)
        {
            control.Review();
        }

        TellVehicles(control.Trips.Outbox);
    }

    private void TalkToStore(FleetControl control)
    {
        if (ridesInFlight.Count > 0)
        {
            control.Books.Told(ridesInFlight);
            ridesInFlight = [];
            control.React();
        }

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

        if (listed?.SequenceEqual(Store.Orders) != true)
        {
            control.TakeOrders(listed = Store.Orders, []);
            control.React();
        }

        control.Reports.Outbox.ForEach(each => Store.Report(each.Area, each.Report));
        Story?.AddRange(control.Reports.Outbox.Select(each => $"{NowMs} the store hears {each.Report}"));
        Reports.AddRange(control.Reports.Outbox.Select(each => each.Report));
        control.Pauses.ForEach(area => Send(new Command { Action = Action.Pause, Area = area }));
        control.Reports.Outbox.Clear();
        control.Pauses.Clear();
        if (NowMs % (5 * stepMs) == 0 || control.Books.Untold.Count > 0)
        {
            checkedInAtMs = NowMs;
            var alarms = control
                .ListTroubles()
                .Select(trouble => new Alarm
                {
                    Cause = Alarm.Types.Kind.FromController,
                    Text = trouble.Text,
                    Bag = trouble.Bag ?? "",
                    X = trouble.Cell?.X ?? 0,
                    Y = trouble.Cell?.Y ?? 0,
                });
            ridesInFlight = [.. control.Books.Untold];
            var rides = ridesInFlight.Select(ride => new Ride { Bag = ride.Key, Vehicle = ride.Value ?? "" });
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
            control.Clock.LeaseEndsAtMs = control.Clock.NowMs + 4000;
        }
    }

    /// <summary>On a real floor, the second vehicle would carry the next bag of the queue under the wrong id.</summary>
    private void AssertNoBagIsPickedTwice()
    {
        foreach (var vehicle in everyVehicle)
        {
            if (vehicle.Bag is { } bag && Carrying(bag) is { } first && first != vehicle)
            {
                Assert.Fail($"{first.Name} and {vehicle.Name} have both picked {bag}, at {NowMs} ms.");
            }
        }
    }

    /// <summary>By where they really are. Each is as large as a cell.</summary>
    private void AssertApart()
    {
        var (width, depth) = (Site.Layout.CellWidthMetres - 0.01, Site.Layout.CellDepthMetres - 0.01);
        for (var one = 0; one < everyVehicle.Length; one++)
        {
            for (var other = 0; other < one; other++)
            {
                if (
                    (everyVehicle[one].Place, everyVehicle[other].Place) is ({ } here, { } there)
                    && Math.Abs(here.X - there.X) < width
                    && Math.Abs(here.Y - there.Y) < depth
                    && here.MapId == there.MapId
                )
                {
                    Assert.Fail($"{everyVehicle[one].Name} and {everyVehicle[other].Name} overlap at {here}, at {NowMs} ms.");
                }
            }
        }
    }
}
