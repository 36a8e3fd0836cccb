using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;
using AreaActors.Vda5050.Vehicles;

namespace AreaActors.Vda5050.Jobs;

/// <summary>
/// Takes each of the store's orders one step further. An order is reported over only once its vehicle is in touch and at rest on
/// a node. In every other case nothing is reported, so the store keeps the order's cells.
/// </summary>
internal sealed class JobSteps(
    Site site,
    Clock clock,
    JobList jobs,
    Books books,
    Trips trips,
    JobReports reports,
    EarlierWork earlier
)
{
    private readonly HashSet<Cell> blocked = [];

    /// <param name="job">Any that is listed.</param>
    /// <param name="waitingOn">Gives the vehicle on a gate, if that may have a bag.</param>
    public void Advance(Job job, Func<Spot, Vehicle?> waitingOn)
    {
        if (job.Stage == JobStage.Over)
        {
            return;
        }

        if (job.Order.Action is FloorAction.Block or FloorAction.Unblock)
        {
            _ = job.Order.Action == FloorAction.Block ? blocked.Add(job.Order.From) : blocked.Remove(job.Order.From);
            reports.End(job, FloorOutcome.Finished);
            return;
        }

        if (job.Booking is null)
        {
            books.Open(job);
        }

        if (job.Booking is { IsQueued: true, Vehicle.IsWrittenOff: true })
        {
            // The bag may have gone with the vehicle that was to pick it.
            reports.End(job, FloorOutcome.Stalled);
        }

        if (job is { Booking: { } booking, Stage: JobStage.Waiting })
        {
            books.Match(booking);
            if (earlier.ResumeOrRuleOut(job, booking))
            {
                Begin(job, booking, waitingOn);
            }
        }

        if (job is { Stage: JobStage.Handling or JobStage.Driving, Vehicle: { } vehicle })
        {
            GoOn(job, vehicle);
        }
    }

    private void Begin(Job job, Booking booking, Func<Spot, Vehicle?> waitingOn)
    {
        if (booking.IsQueued)
        {
            BeginLoad(job, booking, booking.Vehicle ?? waitingOn(job.Way[0]));
        }
        else if (booking.Vehicle is { IsAtRest: true } vehicle && vehicle.StandsOn == job.Way[0])
        {
            if (IsBlocked(job))
            {
                reports.End(job, FloorOutcome.Refused);
            }
            else if (vehicle.State.FatalError is not null)
            {
                reports.End(job, FloorOutcome.Stalled);
            }
            else if (job.Order.Action == FloorAction.Move ? TryDrive(job, vehicle) : TryHandle(job, vehicle))
            {
                NoteBegun(job, vehicle);
            }
        }
    }

    /// <summary>
    /// A pick takes whichever bag is at the head of the queue, so it must never be sent for a bag that is no longer there.
    /// The store learns the vehicle before that gets the pick, so that a later run knows where the bag may be.
    /// </summary>
    private void BeginLoad(Job job, Booking booking, Vehicle? vehicle)
    {
        if (IsBlocked(job) || booking.RemovedAtMs is not null)
        {
            reports.End(job, FloorOutcome.Refused);
        }
        else if (vehicle is { State.IsLoaded: not true } && vehicle.StandsOn == job.Way[0] && trips.IsReady(vehicle))
        {
            books.Bind(booking, vehicle);
            if (!books.Untold.ContainsKey(booking.Bag) && TryHandle(job, vehicle))
            {
                NoteBegun(job, vehicle);
            }
        }
        else
        {
            books.Unbind(booking);
        }
    }

    private bool IsBlocked(Job job) =>
        blocked.Count > 0 && job.Way.Any(spot => site.IsOnGrid(spot) && blocked.Contains(spot.Cell));

    private void NoteBegun(Job job, Vehicle vehicle)
    {
        jobs.Assign(job, vehicle);
        job.StartedMs = clock.FloorMs;
    }

    private void GoOn(Job job, Vehicle vehicle)
    {
        if (vehicle.Trip is { } trip)
        {
            reports.Progress(job, trip);
        }

        if (job.Stage == JobStage.Handling && vehicle.IsAtRest)
        {
            EndHandling(job, vehicle);
        }

        if (job is { Stage: JobStage.Driving, Order.Action: FloorAction.Unload })
        {
            LeaveOutput(job, vehicle);
        }
        else if (job.Stage == JobStage.Driving && vehicle.IsAtRest && job.IsOnTheWay(vehicle))
        {
            EndDrive(job, vehicle);
        }
    }

    /// <summary>A vehicle that has restarted has forgotten its action, but may know whether it carries anything.</summary>
    private void EndHandling(Job job, Vehicle vehicle)
    {
        var (state, isLoad) = (vehicle.State, job.Order.Action == FloorAction.Load);
        var isDone =
            state.OrderId == job.HandlingId && state.Handling != Handling.None
                ? state.Handling == Handling.Finished
                : state.IsLoaded == isLoad;
        if (isDone)
        {
            (job.Stage, job.Booking!.IsQueued) = (JobStage.Driving, false);
        }
        else if (isLoad || vehicle.Covers.Contains(job.Way[0]))
        {
            reports.End(job, FloorOutcome.Stalled);
        }
    }

    /// <summary>The bag is off, so nothing is left to stall. The order lasts until the vehicle has gone from the cell.</summary>
    private void LeaveOutput(Job job, Vehicle vehicle)
    {
        if (vehicle.IsWrittenOff || (vehicle.IsAtRest && !vehicle.Covers.Contains(job.Way[0])))
        {
            reports.End(job, FloorOutcome.Finished);
        }
        else if (vehicle.IsAtRest && job.IsOnTheWay(vehicle))
        {
            TryDrive(job, vehicle);
        }
    }

    private void EndDrive(Job job, Vehicle vehicle)
    {
        var hasFailed = job.Drives > 0 && vehicle.Failures > 0;
        if (vehicle.StandsOn == job.Way[^1])
        {
            reports.End(job, FloorOutcome.Finished, job.Order.To);
        }
        else if (vehicle.StandsOn is { } spot && (hasFailed || vehicle.State.FatalError is not null))
        {
            reports.End(job, FloorOutcome.Stalled, job.Order.Action == FloorAction.Move ? spot.Cell : null);
        }
        else
        {
            TryDrive(job, vehicle);
        }
    }

    private bool TryHandle(Job job, Vehicle vehicle)
    {
        var handling = (job.Order.Action == FloorAction.Load ? "pick" : "drop", job.Order.Bag);
        var isSent = trips.TrySend(vehicle, new VehicleOrder(job.HandlingId, job.Way[..1]) { Handling = handling });
        job.Stage = isSent ? JobStage.Handling : job.Stage;
        return isSent;
    }

    private bool TryDrive(Job job, Vehicle vehicle)
    {
        var from = vehicle.Covers.Min(spot => Array.IndexOf(job.Way, spot));
        var isSent = trips.TrySend(vehicle, new VehicleOrder($"{job.Prefix}{job.Drives + 1}", job.Way[from..]));
        (job.Stage, job.Drives) = isSent ? (JobStage.Driving, job.Drives + 1) : (job.Stage, job.Drives);
        return isSent;
    }
}
