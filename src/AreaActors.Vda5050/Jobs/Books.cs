using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Vda5050.Sites;
using AreaActors.Vda5050.Vehicles;

namespace AreaActors.Vda5050.Jobs;

/// <summary>Where the store has each bag, and which vehicle each bag rides.</summary>
internal sealed class Books(Site site, Clock clock, Claims claims, Tracking tracking)
{
    /// <summary>An order that raced with a bag's removal has come by then.</summary>
    private const int RemovedKeptMs = 60_000;

    /// <summary>In the store, it follows the name of a vehicle that may not be on its bag's cell. No serial number has it.</summary>
    public const char AwayMark = '#';

    private readonly Dictionary<string, Booking> byBag = [];
    private readonly Dictionary<Vehicle, Booking> byVehicle = [];

    public IEnumerable<Booking> All => byBag.Values;

    /// <summary>Each bag's vehicle, or null for none, that the store has yet to confirm.</summary>
    public Dictionary<string, string?> Untold { get; } = [];

    /// <summary>The bag that the vehicle carries.</summary>
    public Booking? Of(Vehicle vehicle) => byVehicle.GetValueOrDefault(vehicle) is { IsQueued: false } booking ? booking : null;

    /// <summary>Whether the vehicle carries a bag, or is to pick one.</summary>
    public bool IsBooked(Vehicle vehicle) => byVehicle.ContainsKey(vehicle);

    /// <summary>The queued bag that the vehicle may carry unawares, since its load has stalled.</summary>
    public Booking? StalledOn(Vehicle vehicle) =>
        vehicle is { State.IsLoaded: null, IsWrittenOff: false }
        && byVehicle.GetValueOrDefault(vehicle) is { IsQueued: true, Job: null, RemovedAtMs: null } booking
            ? booking
            : null;

    /// <summary>Notes that the store has confirmed these bags' vehicles. One that has changed since then stays untold.</summary>
    public void Told(IEnumerable<KeyValuePair<string, string?>> rides)
    {
        foreach (var (bag, vehicle) in rides)
        {
            if (Untold.GetValueOrDefault(bag) == vehicle)
            {
                Untold.Remove(bag);
            }
        }
    }

    /// <summary>Enters a bag from the store's lists, with the vehicle that an earlier run named. The later list counts.</summary>
    public void Enter(string bag, Cell? cell, Vehicle? named, bool isQueued, bool isAway)
    {
        if (byBag.GetValueOrDefault(bag)?.Vehicle is { } listedBefore)
        {
            byVehicle.Remove(listedBefore);
        }

        var booking = byBag[bag] = new Booking(bag) { Cell = cell, IsQueued = isQueued };
        if (named is not null && byVehicle.TryAdd(named, booking))
        {
            (booking.Vehicle, booking.IsVehicleAway) = (named, isAway);
            if (!isAway && cell is { } known)
            {
                tracking.TakeWord(named, site.SpotOf(known));
            }
        }
    }

    /// <summary>Enters a bag that was removed before this run, unless it has come again. The store may still list its order.</summary>
    public void EnterRemoved(string bag) => byBag.TryAdd(bag, new Booking(bag) { RemovedAtMs = clock.NowMs });

    /// <summary>Gives the job its bag, unless an earlier job has that. An order says where the store has the bag.</summary>
    public void Open(Job job)
    {
        var (order, booking) = (job.Order, byBag.GetValueOrDefault(job.Order.Bag));
        if (booking?.Job is not null)
        {
            return;
        }

        var isLoad = order.Action == FloorAction.Load;
        if (booking is null || (isLoad ? !(job.MayBeBegun && booking.IsQueued) : booking.IsQueued))
        {
            // A load may have raced with its bag's removal, so the removal still counts and the load is refused.
            // If the bag has really come again, the store orders another load.
            var removedAtMs = booking?.RemovedAtMs;
            booking = Renew(order.Bag, isLoad ? order.ReleasedMs : 0);
            booking.RemovedAtMs = removedAtMs;
        }

        // No run sends a pick before the store has its vehicle.
        job.MayBeBegun &= !isLoad || booking.Vehicle is not null;
        (booking.Job, job.Booking, booking.OrderedAtMs) = (job, booking, order.ReleasedMs);
        (booking.Cell, booking.IsQueued) = (isLoad ? null : order.From, isLoad);
    }

    public void Bind(Booking booking, Vehicle vehicle)
    {
        if (booking.Vehicle != vehicle)
        {
            Unbind(booking);
            Unbind(byVehicle.GetValueOrDefault(vehicle));
            (booking.Vehicle, byVehicle[vehicle], Untold[booking.Bag]) = (vehicle, booking, vehicle.Name);
            booking.IsVehicleAway = false;
        }
    }

    public void Unbind(Booking? booking)
    {
        if (booking?.Vehicle is { } vehicle)
        {
            byVehicle.Remove(vehicle);
            (booking.Vehicle, Untold[booking.Bag]) = (null, null);
        }
    }

    /// <summary>
    /// A later run takes a silent vehicle to stand where the store has its bag. So the store has the vehicle's name with a
    /// mark while it may be anywhere else.
    /// </summary>
    public void NoteWhereabouts(Vehicle vehicle, bool isInPlace)
    {
        if (Of(vehicle) is { Cell: not null } booking && booking.IsVehicleAway == isInPlace)
        {
            (booking.IsVehicleAway, Untold[booking.Bag]) = (!isInPlace, isInPlace ? vehicle.Name : vehicle.Name + AwayMark);
        }
    }

    /// <summary>Binds a bag that has no vehicle to the one that stands on its cell, if that is the only match.</summary>
    public void Match(Booking booking)
    {
        if (
            booking is { Vehicle: null, Cell: { } cell }
            && claims.StandingOn(site.SpotOf(cell)) is { } standing
            && !IsBooked(standing)
        )
        {
            Bind(booking, standing);
        }
    }

    /// <summary>The bag has left, or never came.</summary>
    public void Close(Booking booking)
    {
        Unbind(booking);
        if (byBag.GetValueOrDefault(booking.Bag) == booking)
        {
            byBag.Remove(booking.Bag);
        }
    }

    /// <summary>A person has relocated or adopted the bag. That ends any order that it had.</summary>
    public void Placed(string bag, Cell cell, long floorMs)
    {
        var booking = byBag.GetValueOrDefault(bag);
        if (booking is null || floorMs > booking.OrderedAtMs)
        {
            booking?.Job?.Stage = JobStage.Over;
            booking = booking is { RemovedAtMs: null, IsQueued: false } ? booking : Renew(bag, 0);
            booking.Cell = cell;
        }

        // The order that follows from the correction may have come first.
        booking.RemovedAtMs = null;
        if (
            booking is { Vehicle: { } vehicle, Job: null or { Stage: JobStage.Waiting or JobStage.Over } }
            && booking.Cell == cell
        )
        {
            tracking.TakeWord(vehicle, site.SpotOf(cell));
            NoteWhereabouts(vehicle, isInPlace: true);
        }
    }

    public void Removed(string bag, long floorMs)
    {
        var booking = byBag.GetValueOrDefault(bag) ?? Renew(bag, 0);
        if (floorMs + RemovedKeptMs >= booking.LoadedAtMs)
        {
            booking.RemovedAtMs = clock.NowMs;
        }
    }

    /// <summary>Finds vehicles for the bags that lack one, and lets go of removed and queued bags once their orders are over.</summary>
    /// <param name="hasAllOrders">Every area's orders are open, so a bag that has no job has no order.</param>
    public void Review(bool hasAllOrders)
    {
        foreach (
            var booking in byBag
                .Values.Where(booking =>
                    booking is { Job: null } and ({ IsQueued: true } or { Vehicle: null } or { RemovedAtMs: not null })
                )
                .ToList()
        )
        {
            if (booking is { IsQueued: false, RemovedAtMs: null })
            {
                Match(booking);
            }
            else if (booking.Vehicle is { } vehicle)
            {
                if ((hasAllOrders || !booking.IsQueued) && StalledOn(vehicle) is null)
                {
                    // The vehicle keeps its place, since a bag may be removed without it.
                    Unbind(booking);
                }
            }
            else if (hasAllOrders && !(clock.NowMs - booking.RemovedAtMs <= RemovedKeptMs))
            {
                Close(booking);
            }
        }
    }

    private Booking Renew(string bag, long loadedAtMs)
    {
        Unbind(byBag.GetValueOrDefault(bag));
        return byBag[bag] = new Booking(bag) { LoadedAtMs = loadedAtMs };
    }
}
