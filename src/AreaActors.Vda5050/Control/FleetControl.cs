using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Vda5050.Empties;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Jobs;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;
using AreaActors.Vda5050.Vehicles;

namespace AreaActors.Vda5050.Control;

/// <summary>
/// The bridge's decisions, with no I/O, clock or thread. A host sets the <see cref="Clock"/>, hands in what it hears, calls
/// <see cref="React"/> or <see cref="Review"/>, and sends what the outboxes then hold. It stores nothing: a new run learns all
/// from the store and the vehicles.
/// </summary>
internal sealed class FleetControl
{
    /// <summary>How often a host calls <see cref="Review"/>.</summary>
    public const int ReviewMs = 100;

    private readonly Site site;
    private readonly Claims claims = new();
    private readonly JobList jobs;
    private readonly EarlierWork earlier;
    private readonly JobSteps steps;
    private readonly Supply[] supplies;
    private readonly Troubles troubles;
    private readonly Func<Spot, Vehicle?> waitingOn;
    private readonly Dictionary<Vehicle, HashSet<string>> pausedFor = [];

    /// <summary>The vehicles that may still accept an order from an earlier run.</summary>
    private readonly List<Vehicle> inheriting;
    private bool hasOrders;
    private bool mustFindBegun = true;
    private bool wasAreaAway;
    private long? brokerLostAtMs = 0;

    public FleetControl(Site site, Fleet fleet, string runId)
    {
        this.site = site;
        var dialect = Dialect.Of(fleet);
        Vehicles = fleet.Vehicles.ToDictionary(vehicle => vehicle.SerialNumber, vehicle => new Vehicle(vehicle, dialect));
        inheriting = [.. Vehicles.Values];
        Tracking = new Tracking(site, fleet, Clock, claims);
        Trips = new Trips(Clock, claims, Tracking, runId);
        Books = new Books(site, Clock, claims, Tracking);
        Reports = new JobReports(Clock, Books);
        jobs = new JobList(site, Clock);
        earlier = new EarlierWork(site, Clock, jobs, Books);
        steps = new JobSteps(site, Clock, jobs, Books, Trips, Reports, earlier);
        var charging = new Charging(fleet, Clock, Trips);
        supplies =
        [
            .. site.Loops.Select(loop => new Supply(new Traffic(loop, claims, Trips), charging, claims, Trips, Books, jobs)),
        ];
        troubles = new Troubles(site, fleet, Clock, claims, Books, jobs);
        waitingOn = gate => supplies[gate.Deck].WaitingOn(gate);
    }

    /// <summary>By name.</summary>
    public IReadOnlyDictionary<string, Vehicle> Vehicles { get; }

    public Clock Clock { get; } = new();

    public Tracking Tracking { get; }

    public Trips Trips { get; }

    public Books Books { get; }

    public JobReports Reports { get; }

    /// <summary>The areas to pause, for the host to send and to clear.</summary>
    public List<string> Pauses { get; } = [];

    /// <summary>Whether it has been known, once, where every vehicle is. Nothing is ordered before that.</summary>
    public bool HasCalledRoll { get; private set; }

    public bool HasBroker => brokerLostAtMs is null;

    /// <summary>Enters a bag from the store's lists, with the name that the store has for its vehicle.</summary>
    public void EnterBag(string bag, Cell? cell, string named, bool isQueued) =>
        Books.Enter(bag, cell, Vehicles.GetValueOrDefault(named.TrimEnd(Books.AwayMark)), isQueued, named.EndsWith(Books.AwayMark));

    /// <summary>The first list must come after the store's bags have been entered in the <see cref="Books"/>.</summary>
    public void TakeOrders(IReadOnlyList<(string Area, FloorOrder Order)> listed, IReadOnlyList<string> away)
    {
        jobs.Take(listed, away);
        (hasOrders, mustFindBegun, wasAreaAway) = (true, mustFindBegun || wasAreaAway, away.Count > 0);
    }

    /// <summary>Either way, states may have been missed.</summary>
    public void BrokerChanged(bool isConnected)
    {
        brokerLostAtMs = isConnected ? null : brokerLostAtMs ?? Clock.NowMs;
        foreach (var vehicle in Vehicles.Values)
        {
            Tracking.LoseTouch(vehicle);
        }
    }

    /// <summary>Does what follows at once from news. Its cost does not grow with the vehicles that stand still.</summary>
    public void React()
    {
        if (!HasCalledRoll)
        {
            return;
        }

        if (mustFindBegun)
        {
            mustFindBegun = false;
            earlier.FindBegun(Vehicles.Values);
        }

        jobs.All.ForEach(job => steps.Advance(job, waitingOn));
        Array.ForEach(supplies, supply => supply.Traffic.Drive());
    }

    /// <summary>Looks at every vehicle.</summary>
    public void Review()
    {
        if (!HasBroker)
        {
            return;
        }

        // Jobs come first, so that an order from an earlier run is known again before it could be taken for nobody's.
        HasCalledRoll = HasCalledRoll || (hasOrders && Vehicles.Values.All(IsAccountedFor));
        mustFindBegun |= inheriting.RemoveAll(vehicle => vehicle.Trip is not { IsInherited: true }) > 0;
        for (var deck = 0; deck < supplies.Length; deck++)
        {
            supplies[deck].Traffic.IsClosed = inheriting.Exists(vehicle => ClosesRoad(vehicle) && vehicle.Claims[0].Deck == deck);
        }

        React();
        Books.Review(hasAllOrders: HasCalledRoll && !wasAreaAway);
        foreach (var vehicle in Vehicles.Values)
        {
            Trips.AskIfQuiet(vehicle);
            var (isAstray, isRoaming) = (troubles.IsAstray(vehicle), claims.Roaming.Contains(vehicle));
            if (isRoaming || isAstray || vehicle is { IsInTouch: true, Covers.Length: > 0, Trip: not { IsInherited: true } })
            {
                Books.NoteWhereabouts(vehicle, isInPlace: !isAstray && !isRoaming);
            }

            if (HasCalledRoll && vehicle.IsInTouch)
            {
                Trips.Chase(vehicle);
                PauseFor(vehicle, isAstray);
                Place(vehicle);
            }
        }

        if (HasCalledRoll)
        {
            var wanted = jobs
                .All.Where(job => job is { Order.Action: FloorAction.Load, Stage: JobStage.Waiting })
                .Select(job => job.Way[0])
                .ToHashSet();
            Array.ForEach(supplies, supply => supply.Refill(wanted));
            React();
        }
    }

    /// <summary>All that stand, the cause of most trouble first.</summary>
    public IEnumerable<Trouble> ListTroubles()
    {
        if (!HasBroker)
        {
            return Clock.NowMs - brokerLostAtMs < Tracking.GraceMs
                ? []
                :
                [
                    new Trouble(
                        "The bridge cannot reach its MQTT broker, so no vehicle gets an order. Check the broker, and the bridge's log."
                    ),
                ];
        }

        return HasCalledRoll
            ? Vehicles
                .Values.Select(vehicle => troubles.Of(vehicle, holdsUpAll: false))
                .OfType<Trouble>()
                .Concat(inheriting.Where(ClosesRoad).Select(troubles.OfClosedRoad).OfType<Trouble>())
                .Concat(troubles.OfBagsWithoutVehicles())
                .Concat(troubles.OfInputsWithoutVehicles(IsOneComing))
            : Vehicles
                .Values.Where(vehicle => !IsAccountedFor(vehicle) || vehicle.Dialect.Unfit is not null)
                .Select(vehicle => troubles.Of(vehicle, holdsUpAll: !IsAccountedFor(vehicle)))
                .OfType<Trouble>();
    }

    /// <summary>For a silent vehicle with a bag, the store's word stands in: the store keeps that bag's cells.</summary>
    private bool IsAccountedFor(Vehicle vehicle) =>
        vehicle.IsWrittenOff
        || vehicle.Covers.Length > 0
        || (Books.Of(vehicle) is { IsVehicleAway: false } && (vehicle.IsInTouch || vehicle.IsOffline(Clock)));

    /// <summary>An earlier run's order for a vehicle with a bag is the store's, which keeps that order's cells.</summary>
    private bool ClosesRoad(Vehicle vehicle) => vehicle.Claims.Length > 0 && Books.Of(vehicle) is null;

    private bool IsOneComing(Spot gate) =>
        waitingOn(gate) is not null
        || (supplies[gate.Deck].Traffic is var traffic && traffic.IsExpecting(traffic.Loop.BayAt(gate)!));

    private void Place(Vehicle vehicle)
    {
        if (Books.Of(vehicle) is not { } booking)
        {
            supplies[vehicle.Covers.FirstOrDefault().Deck].Place(vehicle);
        }
        else if (
            vehicle.Covers.Length > 1
            && booking is { Cell: { } cell, RemovedAtMs: null, Job: null or { Stage: JobStage.Waiting } }
        )
        {
            Trips.StepOnto(vehicle, site.SpotOf(cell));
        }
    }

    /// <summary>Pauses each area that a vehicle in a person's hands, or astray, is seen in. Once, so that a person's resume holds.</summary>
    private void PauseFor(Vehicle vehicle, bool isAstray)
    {
        if (!vehicle.State.IsManual && !isAstray)
        {
            _ = pausedFor.Count > 0 && pausedFor.Remove(vehicle);
            return;
        }

        pausedFor.TryAdd(vehicle, []);
        var columns = vehicle
            .Covers.Where(site.IsOnGrid)
            .Select(spot => spot.X)
            .Concat(Books.Of(vehicle)?.Cell is { } cell ? [cell.X] : []);
        Pauses.AddRange(columns.Select(x => site.Layout.Areas[site.Layout.AreaAt(x)].Id).Where(pausedFor[vehicle].Add));
    }
}
