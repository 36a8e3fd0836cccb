using AreaActors.Domain;
using AreaActors.Vda5050.Sites;
using AreaActors.Vda5050.Vehicles;

namespace AreaActors.Vda5050.Jobs;

/// <summary>The orders that the store lists, and the vehicles that are busy with them.</summary>
internal sealed class JobList(Site site, Clock clock)
{
    private readonly Dictionary<Vehicle, Job> byVehicle = [];
    private readonly Dictionary<string, int> areaIndexes = site
        .Layout.Areas.Index()
        .ToDictionary(area => area.Item.Id, area => area.Index);

    /// <summary>On the floor's clock. An order that was released after it is this run's alone.</summary>
    private long? firstListedAtMs;

    /// <summary>Oldest first.</summary>
    public List<Job> All { get; } = [];

    public Job? Of(Vehicle vehicle) => byVehicle.GetValueOrDefault(vehicle);

    public void Assign(Job job, Vehicle vehicle) => (job.Vehicle, byVehicle[vehicle]) = (vehicle, job);

    public void Unassign(Job job)
    {
        if (job.Vehicle is { } vehicle && Of(vehicle) == job)
        {
            byVehicle.Remove(vehicle);
        }

        job.Vehicle = null;
    }

    /// <param name="listed">Every open order, by its area.</param>
    /// <param name="away">The areas that did not answer, whose orders stay as they are.</param>
    public void Take(IReadOnlyList<(string Area, FloorOrder Order)> listed, IReadOnlyList<string> away)
    {
        firstListedAtMs ??= clock.FloorMs;
        var open = listed.ToHashSet();
        var gone = All.FindAll(job => !open.Remove((job.Area, job.Order)) && !away.Contains(job.Area));
        gone.ForEach(LetGo);
        All.AddRange(
            listed
                .Where(open.Contains)
                .Select(each => new Job(site, areaIndexes[each.Area], each.Order)
                {
                    ListedAtMs = clock.NowMs,
                    MayBeBegun = each.Order.ReleasedMs <= firstListedAtMs,
                })
        );
    }

    /// <summary>If a person's word has ended the job, the order that its vehicle has is withdrawn.</summary>
    private void LetGo(Job job)
    {
        All.Remove(job);
        job.Booking?.Job = null;
        if (job.Vehicle?.Trip is { Order: { } order } trip && order.Id.StartsWith(job.Prefix, StringComparison.Ordinal))
        {
            trip.Withdraw();
        }

        Unassign(job);
    }
}
