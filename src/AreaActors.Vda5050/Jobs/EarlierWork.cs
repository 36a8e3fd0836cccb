using System.Globalization;
using AreaActors.Domain;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;
using AreaActors.Vda5050.Vehicles;

namespace AreaActors.Vda5050.Jobs;

/// <summary>Finds out what an earlier run of the bridge has done of a job, so that none of it is done again.</summary>
internal sealed class EarlierWork(Site site, Clock clock, JobList jobs, Books books)
{
    /// <summary>Finds the vehicles that name a job's order. One that answers later is found through its bag.</summary>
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

    /// <summary>Carries on with a waiting job from where its vehicle has got to, if that has got anywhere.</summary>
    /// <returns>Whether it is certain that the job has yet to begin.</returns>
    public bool ResumeOrRuleOut(Job job, Booking booking)
    {
        if (job.Vehicle is { } found)
        {
            // It has the bag, even if it goes silent or forgets the order that it was found by.
            books.Bind(booking, found);
            jobs.Unassign(job);
            job.MayBeBegun = true;
        }

        var vehicle = booking.Vehicle;
        if (vehicle is { IsInTouch: true, Trip: null } && job.IsNamedBy(vehicle))
        {
            TakeOver(job, vehicle);
        }
        else if (vehicle is { IsAtRest: true } && ShowsSignsOf(job, vehicle))
        {
            jobs.Assign(job, vehicle);
            job.Stage = job.Order.Action == FloorAction.Move ? JobStage.Driving : JobStage.Handling;
            SkipUsedIds(job);
        }
        else if (vehicle is { IsAtRest: true } && job.MayBeBegun)
        {
            job.MayBeBegun = false;
            SkipUsedIds(job);
        }

        return job is { Stage: JobStage.Waiting, MayBeBegun: false };
    }

    /// <summary>
    /// A vehicle forgets its order in a restart or in manual mode, and then only its place and its load tell. If it does not
    /// report its load, a pick or a drop is never ruled out.
    /// </summary>
    private static bool ShowsSignsOf(Job job, Vehicle vehicle) =>
        (job.Order.Action, vehicle.State.IsLoaded) switch
        {
            (FloorAction.Move, _) => job.IsOnTheWay(vehicle) && vehicle.StandsOn != job.Way[0],
            _ when !job.MayBeBegun => false,
            (FloorAction.Load, var isLoaded) => isLoaded != false || vehicle.StandsOn != job.Way[0],
            (_, null) => vehicle.Covers.Contains(job.Way[0]),
            (_, var isLoaded) => isLoaded == false && vehicle.State.OrderId.Length == 0 && job.IsOnTheWay(vehicle),
        };

    /// <summary>No run has sent more than one order a second for a job, so counting on from its age gives ids that are new.</summary>
    private void SkipUsedIds(Job job) =>
        job.Drives = 1 + (int)Math.Clamp((clock.FloorMs - job.Order.ReleasedMs) / 1000, 0, 1 << 30);

    /// <summary>Carries on from the step that the vehicle's last order names. Nothing is sent again.</summary>
    private void TakeOver(Job job, Vehicle vehicle)
    {
        var id = vehicle.State.OrderId;
        job.Drives = int.TryParse(id.AsSpan(job.Prefix.Length), CultureInfo.InvariantCulture, out var drives) ? drives : 0;
        job.Stage = id == job.HandlingId ? JobStage.Handling : JobStage.Driving;
        job.Booking!.IsQueued &= job.Stage == JobStage.Handling;
        jobs.Assign(job, vehicle);
        if (vehicle.State is { IsBusy: true, StayId: null })
        {
            // The order may end short of the way's end, if the vehicle takes only so many nodes.
            var end = vehicle.State.NodesLeft is [.., var node] && site.FindNode(node) is { } spot ? job.Way.IndexOf(spot) : 0;
            vehicle.Trip = new Trip(new VehicleOrder(id, job.Way[..(Math.Max(0, end) + 1)]), vehicle) { IsEchoed = true };
        }
    }
}
