using System.Globalization;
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
internal sealed class JobSteps(Site site, Clock clock, JobList jobs, Books books, Trips trips, JobReports reports)
{
    private readonly HashSet<Cell> blocked = [];

    /// <summary>Finds the vehicles that an earlier run gave these jobs to. One that answers later is found through its bag.</summary>
    public void FindBegun(IEnumerable<Vehicle> vehicles)
    {
        var byOrder = vehicles.ToLookup(vehicle => vehicle.State.OrderId[..(vehicle.State.OrderId.LastIndexOf('.') + 1)]);
        foreach (var job in jobs.All.Where(job => job is { Stage: JobStage.Waiting, Vehicle: null }))
        {
            if (byOrder[job.Prefix].ToList() is [var only])
            {
                jobs.Assign(job, only);
            }
        }
    }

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

        if (job is { Booking: { } booking, Stage: JobStage.Waiting })
        {
            books.Match(booking);
            if (job.Vehicle is { IsInTouch: true } found && !job.IsNamedBy(found))
            {
                // It has forgotten the order that it was found by.
                jobs.Unassign(job);
            }

            Begin(job, job.Vehicle ?? booking.Vehicle ?? (job.Order.Action == FloorAction.Load ? waitingOn(job.Way[0]) : null));
        }

        if (job is { Stage: JobStage.Handling or JobStage.Driving, Vehicle: { } vehicle })
        {
            GoOn(job, vehicle);
        }
    }

    /// <summary>If the bridge and a vehicle have both restarted, neither remembers the order. What is done of it is not done again.</summary>
    private static bool ShowsSignsOf(Job job, Vehicle vehicle) =>
        job.IsOnTheWay(vehicle)
        && job.Order.Action switch
        {
            FloorAction.Move => vehicle.StandsOn != job.Way[0],
            FloorAction.Unload => vehicle.State is { OrderId: "", IsLoaded: false },
            _ => false,
        };

    private void Begin(Job job, Vehicle? vehicle)
    {
        if (vehicle is { IsInTouch: true, Trip: null } && job.IsNamedBy(vehicle))
        {
            TakeOver(job, vehicle);
            return;
        }

        if (vehicle is { IsAtRest: true } && ShowsSignsOf(job, vehicle))
        {
            // No run has sent more than one drive a second, so counting on from here gives an id that is new.
            jobs.Assign(job, vehicle);
            (job.Stage, job.Drives) = (
                JobStage.Driving,
                1 + (int)Math.Clamp((clock.FloorMs - job.Order.ReleasedMs) / 1000, 0, 1 << 30)
            );
            return;
        }

        var isAtStart = vehicle is { IsAtRest: true } && vehicle.StandsOn == job.Way[0];
        if (
            blocked.Count > 0
            && (isAtStart || job.Order.Action == FloorAction.Load)
            && job.Way.Any(spot => site.IsOnGrid(spot) && blocked.Contains(spot.Cell))
        )
        {
            reports.End(job, FloorOutcome.Refused);
        }
        else if (isAtStart && vehicle!.State.FatalError is not null)
        {
            reports.End(job, FloorOutcome.Stalled);
        }
        else if (isAtStart && (job.Order.Action == FloorAction.Move ? TryDrive(job, vehicle!) : TryHandle(job, vehicle!)))
        {
            jobs.Assign(job, vehicle!);
            job.StartedMs = clock.FloorMs;
        }
    }

    /// <summary>Carries on from the step that the vehicle's last order names. Nothing is sent again.</summary>
    private void TakeOver(Job job, Vehicle vehicle)
    {
        var id = vehicle.State.OrderId;
        job.Drives = int.TryParse(id.AsSpan(job.Prefix.Length), CultureInfo.InvariantCulture, out var drives) ? drives : 0;
        job.Stage = job.Drives == 0 ? JobStage.Handling : JobStage.Driving;
        jobs.Assign(job, vehicle);
        if (job.Order.Action != FloorAction.Load || job.Stage == JobStage.Driving)
        {
            books.Bind(job.Booking!, vehicle);
        }

        if (vehicle.State is { IsBusy: true, StayId: null })
        {
            // The order may end short of the way's end, if the vehicle takes only so many nodes.
            var end = vehicle.State.NodesLeft is [.., var node] && site.FindNode(node) is { } spot ? job.Way.IndexOf(spot) : 0;
            vehicle.Trip = new Trip(new VehicleOrder(id, job.Way[..(Math.Max(0, end) + 1)]), vehicle) { IsEchoed = true };
        }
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
            job.Stage = JobStage.Driving;
            books.Bind(job.Booking!, vehicle);
        }
        else if (isLoad || vehicle.StandsOn == job.Way[0])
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
