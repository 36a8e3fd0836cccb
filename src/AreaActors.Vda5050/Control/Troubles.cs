using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Jobs;
using AreaActors.Vda5050.Sites;
using AreaActors.Vda5050.Vehicles;

namespace AreaActors.Vda5050.Control;

/// <summary>Something that needs a person. The store tells two apart by their text, so it holds nothing that keeps changing.</summary>
internal sealed record Trouble(string Text, string? Bag = null, Cell? Cell = null);

/// <summary>Says what is wrong on the floor, and what to do about it.</summary>
internal sealed class Troubles(Site site, Fleet fleet, Clock clock, Trips trips, Books books, JobList jobs)
{
    /// <summary>A vehicle may have no further order to take for a long time, and the alarm must end all the same.</summary>
    private const int RefusalShownMs = 60_000;

    /// <summary>Whether a vehicle with a bag is known not to be where the store has that bag.</summary>
    public bool IsAstray(Vehicle vehicle) =>
        vehicle is { IsInTouch: true, Covers.Length: > 0 }
        && books.Of(vehicle) is { RemovedAtMs: null } booking
        && booking switch
        {
            { Job: { Stage: JobStage.Driving, Order.Action: FloorAction.Unload } } => false,
            { Job: { Stage: JobStage.Driving } job } => !job.IsOnTheWay(vehicle),

            // Its order may be from an earlier run, and not yet known again.
            _ when vehicle.State.IsBusy => false,
            _ => booking.Cell is { } cell && !vehicle.Covers.Contains(site.SpotOf(cell)),
        };

    /// <param name="vehicle">Any.</param>
    /// <param name="holdsUpAll">Nothing is ordered until it is known where this one is.</param>
    public Trouble? Of(Vehicle vehicle, bool holdsUpAll)
    {
        var booking = books.Of(vehicle);
        if ((holdsUpAll ? Unaccounted(vehicle) : Unreachable(vehicle, booking) ?? Unwell(vehicle, booking)) is not { } text)
        {
            return null;
        }

        var cell = vehicle is { StandsOn: { } spot, State.IsManual: false } && site.IsOnGrid(spot) ? spot.Cell : booking?.Cell;
        return new Trouble($"Vehicle {vehicle.Name} {text}", booking?.Bag, cell);
    }

    public IEnumerable<Trouble> OfBagsWithoutVehicles() =>
        from booking in books.All
        where booking is { Vehicle: null, Cell: not null, RemovedAtMs: null }
        select new Trouble(
            "The store has a bag on a cell where no vehicle without one is known to stand. Find the bag, and relocate or remove it.",
            booking.Bag,
            booking.Cell
        );

    public IEnumerable<Trouble> OfInputsWithoutVehicles(Func<Spot, bool> isOneComing) =>
        from job in jobs.All
        where job is { Order.Action: FloorAction.Load, Stage: JobStage.Waiting }
        where clock.NowMs - job.ListedAtMs >= Trips.OfflineAfterMs && !isOneComing(job.Way[0])
        select new Trouble(
            $"Input {job.Order.Port} has no empty vehicle that is fit for a bag. Mend the one at its gate, or wait until one is emptied or charged.",
            job.Order.Bag,
            job.Order.From
        );

    private string? Unaccounted(Vehicle vehicle) =>
        clock.NowMs >= Trips.OfflineAfterMs && (vehicle.IsInTouch || trips.IsOffline(vehicle))
            ? "has not said where it is, so no vehicle gets an order. Bring it online and localise it, or take it off the floor and write it off."
            : null;

    private string? Unreachable(Vehicle vehicle, Booking? booking)
    {
        var otherwise = booking is null ? "take it off the floor and write it off" : "lift it out and remove its bag";
        return vehicle switch
        {
            { IsWrittenOff: true } => booking is null ? null : "is written off, but the store has a bag on it. Remove that bag.",
            { IsInTouch: false } => trips.IsOffline(vehicle)
                ? $"is offline, and keeps its place. Bring it online, or {otherwise}."
                : null,
            { Covers: [] } => $"gives no position on a map of this store. Localise it, or {otherwise}.",
            _ => null,
        };
    }

    private string? Unwell(Vehicle vehicle, Booking? booking)
    {
        var isUnused = booking is null && jobs.Of(vehicle) is null && vehicle.IsAtRest;
        return vehicle switch
        {
            { IsInTouch: false } or { IsWrittenOff: true } => null,
            { State.IsManual: true } => booking is null
                ? "is in manual mode. Put it on a node of the loop, switch it to automatic, and resume any area that it has paused."
                : "is in manual mode, so its area was paused. Put it on a cell, switch it to automatic, relocate its bag if it has moved, and resume.",
            _ when IsAstray(vehicle) =>
                $"is {Whereabouts(vehicle)}, which is not where the store has its bag, so the area was paused. Relocate or remove the bag, and resume.",
            { State.FatalError: { } error } => $"has a fatal error: {error}. Mend it, or lift it out.",
            { State.IsHalted: true } => "is paused, or stopped by its safety system. Its work waits until that ends.",
            { Trip.IsEchoed: false } when clock.NowMs - vehicle.Trip.FirstSentAtMs >= Trips.OfflineAfterMs =>
                "answers, but neither takes nor rejects its order. Check its log, and its access to the topic order.",
            _ when isUnused && vehicle.Covers.Any(site.IsOnGrid) =>
                $"is {Whereabouts(vehicle)} with no bag that the store knows, and no order may pass it. Adopt its bag, or put it on the loop.",
            _ when isUnused && !vehicle.Covers.Any(site.IsOnLoop) =>
                "is neither on the grid nor on the loop. Put it on a node of the loop.",
            _ when isUnused && vehicle.State.IsLoaded == true =>
                "carries a load that the store does not know. Take that off. If it is a queued bag, put it back at the head of its queue.",
            { Refusal: { } reason } when clock.NowMs - vehicle.RetryAtMs < RefusalShownMs =>
                $"has rejected an order: {reason}. It gets another later.",
            _ when booking is not null && vehicle.State.Charge < fleet.LowCharge / 2 =>
                "is running flat under its bag. Fetch the bag, so that it can charge.",
            _ => null,
        };
    }

    private string Whereabouts(Vehicle vehicle) =>
        vehicle.StandsOn is not { } spot ? "between nodes"
        : site.IsOnGrid(spot) ? $"on {spot.Cell}"
        : "outside the grid";
}
