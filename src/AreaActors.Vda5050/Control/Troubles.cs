using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Vda5050.Empties;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Jobs;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;
using AreaActors.Vda5050.Vehicles;

namespace AreaActors.Vda5050.Control;

/// <summary>Something that needs a person. The store tells two apart by their text, so it holds nothing that keeps changing.</summary>
internal sealed record Trouble(string Text, string? Bag = null, Cell? Cell = null);

/// <summary>Says what is wrong on the floor, and what to do about it.</summary>
internal sealed class Troubles(Site site, Fleet fleet, Clock clock, Claims claims, Books books, JobList jobs)
{
    /// <summary>A vehicle may have no further order to take for a long time, and the alarm must end all the same.</summary>
    private const int RefusalShownMs = 60_000;

    private const int StandstillMs = 60_000;
    private const int FailuresShown = 3;

    /// <summary>Whether a vehicle with a bag is known not to be where the store has that bag.</summary>
    public bool IsAstray(Vehicle vehicle) =>
        vehicle is { IsInTouch: true, Covers.Length: > 0 }
        && books.Of(vehicle) is { RemovedAtMs: null } booking
        && booking switch
        {
            { IsDropped: true } => false,
            { Job: { Stage: JobStage.Driving } job } => !job.IsOnTheWay(vehicle),
            { Job: { Stage: JobStage.Waiting, Order.Action: FloorAction.Move } job } when !vehicle.State.IsBusy =>
                !job.IsOnTheWay(vehicle),

            // Its order may be from an earlier run, and not yet known again.
            _ when vehicle.State.IsBusy || vehicle.Trip is { IsInherited: true } => false,
            _ => booking.Cell is { } cell && !vehicle.Covers.Contains(site.SpotOf(cell)),
        };

    /// <param name="vehicle">Any.</param>
    /// <param name="holdsUpAll">Nothing is ordered until it is known where this one is.</param>
    public Trouble? Of(Vehicle vehicle, bool holdsUpAll)
    {
        var booking = books.Of(vehicle) is { IsDropped: false } carried ? carried : null;
        var text =
            Unfit(vehicle) ?? (holdsUpAll ? Unaccounted(vehicle) : Unreachable(vehicle, booking) ?? Unwell(vehicle, booking));
        if (text is null)
        {
            return null;
        }

        var cell = vehicle is { StandsOn: { } spot, State.IsManual: false } && site.IsOnGrid(spot) ? spot.Cell : booking?.Cell;
        return new Trouble($"Vehicle {vehicle.Name} {text}", booking?.Bag, cell);
    }

    public Trouble? OfClosedRoad(Vehicle vehicle) =>
        clock.NowMs - (vehicle.Trip?.FirstSentAtMs ?? vehicle.ProgressedAtMs) < Tracking.GraceMs
            ? null
            : new Trouble(
                $"Vehicle {vehicle.Name} has answered no order since the bridge started, and may hold an older one, so the empty vehicles of its deck wait. Mend it, or switch it to manual mode, which clears its orders."
            );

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
        where job is { Order.Action: FloorAction.Load, Stage: JobStage.Waiting, Booking: null or { Vehicle: null } }
        where clock.NowMs - job.ListedAtMs >= Tracking.GraceMs && !isOneComing(job.Way[0])
        select new Trouble(
            $"Input {job.Order.Port} has no empty vehicle that is fit for a bag. Mend the one at its gate, or wait until one is emptied or charged.",
            job.Order.Bag,
            job.Order.From
        );

    private static string Warned(string? warning) => warning is null ? "" : $" It warns: {warning}.";

    private static string? Unfit(Vehicle vehicle) =>
        vehicle switch
        {
            { IsWrittenOff: true } => null,
            { Dialect.Unfit: { } reason } =>
                $"can never be driven: by its factsheet, {reason}. Have that changed, or take it off the floor and write it off.",
            { Unreadable: { } reason, IsInTouch: false } =>
                $"sends states that the bridge cannot use: {reason}. Check the vehicle's software.",
            _ => null,
        };

    private string? Unaccounted(Vehicle vehicle) =>
        clock.NowMs >= Tracking.GraceMs
            ? "has not said where it is, so no vehicle gets an order. Bring it online and localise it, or take it off the floor and write it off."
            : null;

    private string? Unreachable(Vehicle vehicle, Booking? booking)
    {
        var otherwise = booking is null
            ? "take it off the floor and write it off"
            : "lift it out, write it off and remove its bag";
        var isRoaming = claims.Roaming.Contains(vehicle);
        var effect = isRoaming
            ? "It has been in manual mode and may be anywhere, so no vehicle of its deck gets an order."
            : "No vehicle is sent through its place.";
        return vehicle switch
        {
            { IsWrittenOff: true } => booking is null ? null : "is written off, but the store has a bag on it. Remove that bag.",
            _ when vehicle.IsOffline(clock) => $"is offline. {effect} Bring it online, or {otherwise}.",
            { IsInTouch: true, Covers: [] } => $"gives no position on a map of this store. {effect} Localise it, or {otherwise}.",
            _ => isRoaming ? $"has not said where it has stopped. {effect} Let it stand still, or {otherwise}." : null,
        };
    }

    private string? Unwell(Vehicle vehicle, Booking? booking) =>
        vehicle switch
        {
            { IsInTouch: false } or { IsWrittenOff: true } => null,
            { State.IsManual: true } => booking is null
                ? "is in manual mode. Put it on a node of the loop, switch it to automatic, and resume any area that it has paused."
                : "is in manual mode, so its area was paused. Put it on a cell, switch it to automatic, relocate its bag if it has moved, and resume.",
            { IsTurned: true } =>
                $"is turned by {Math.Round(double.RadiansToDegrees(vehicle.State.Position!.Turn) / 5) * 5} degrees, and has no room to turn back. Turn it by hand until its theta is 0, and resume any area that it has paused.",
            _ when IsAstray(vehicle) =>
                $"is {Whereabouts(vehicle)}, which is not where the store has its bag, so the area was paused. Relocate or remove the bag, and resume once the store has confirmed that. To be relocated, it must stand on a cell.",
            { State.FatalError: { } error } => $"has a fatal error: {error}. Mend it, or lift it out.",
            { State.IsHalted: true } => "is paused, or stopped by its safety system. Its work waits until that ends.",
            _ => Unanswered(vehicle) ?? OutOfPlace(vehicle, booking) ?? Failing(vehicle) ?? Uncharged(vehicle, booking),
        };

    private string? Unanswered(Vehicle vehicle) =>
        vehicle switch
        {
            { Trip: { IsEchoed: false, Rejection: { } reason } } =>
                $"has rejected an order: {reason}. Its nodes stay closed until it takes another. Check its log, and its access to the topic order.",
            { Trip: { IsEchoed: false } trip } => clock.NowMs - trip.FirstSentAtMs >= Tracking.GraceMs
                ? $"answers, but has not taken its order, whose nodes stay closed. Check its log, and its access to the topic order.{Warned(vehicle.State.LastWarning)}"
                : null,
            { State: { IsBusy: true } or { IsDriving: true } } when clock.NowMs - vehicle.ProgressedAtMs >= StandstillMs =>
                $"has got no further with its order for a minute. Look for what is in its way.{Warned(vehicle.State.LastWarning)}",
            _ => null,
        };

    private string? OutOfPlace(Vehicle vehicle, Booking? booking) =>
        !vehicle.IsAtRest ? null
        : books.StalledOn(vehicle) is { } stalled
            ? $"may carry bag {stalled.Bag}, whose load has stalled, and waits where it is. Take any bag off it. Then put {stalled.Bag} at the head of its queue and unblock the input, or remove it."
        : booking is { RemovedAtMs: null, Job: null or { Stage: JobStage.Waiting } } && vehicle.State.IsLoaded == false
            ? "reports no load, but the store has a bag on it. Put the bag back on, or remove it."
        : booking is not null || jobs.Of(vehicle) is not null ? null
        : vehicle.Covers.Any(site.IsOnGrid)
            ? $"is {Whereabouts(vehicle)} with no bag that the store knows, and no order may pass it. Adopt its bag, or put it on the loop."
        : !vehicle.Covers.Any(site.IsOnLoop) ? "is neither on the grid nor on the loop. Put it on a node of the loop."
        : vehicle.State.IsLoaded == true
            ? "carries a load that the store does not know. Take that off. If it is a queued bag, put it back at the head of its queue."
        : null;

    private string? Failing(Vehicle vehicle) =>
        clock.NowMs - vehicle.RetryAtMs >= RefusalShownMs ? null
        : vehicle.Refusal is { } reason ? $"has rejected an order: {reason}. It gets another later."
        : vehicle.Failures >= FailuresShown
            ? $"keeps ending its orders away from their last node. Check its log, and allowedDeviation in the fleet file.{Warned(vehicle.State.LastWarning)}"
        : null;

    private string? Uncharged(Vehicle vehicle, Booking? booking) =>
        vehicle switch
        {
            { ChargeFailure: { } failure } when vehicle.State.Charge < fleet.LowCharge =>
                $"did not start charging, and gives up the charger. Check both. It tries again later, or after manual mode.{Warned(failure.Warning)}",
            { State.IsCharging: true } when vehicle.Told.GetValueOrDefault(InstantAction.StopCharging).Count > Charging.Tries =>
                $"does not stop charging, and keeps the charger. Stop it by hand.{Warned(vehicle.State.LastWarning)}",
            _ when booking is not null && vehicle.State.Charge < fleet.LowCharge / 2 =>
                "is running flat under its bag. Fetch the bag, so that it can charge.",
            _ => null,
        };

    private string Whereabouts(Vehicle vehicle) =>
        vehicle.StandsOn is not { } spot ? "between nodes"
        : site.IsOnGrid(spot) ? $"on {spot.Cell}"
        : "outside the grid";
}
