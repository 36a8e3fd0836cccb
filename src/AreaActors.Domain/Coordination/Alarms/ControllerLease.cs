using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Coordination.Alarms;

/// <summary>
/// Lets one controller at a time have the floor, and takes its word on alarms and vehicles. The journal says which controller has
/// the lease, but not when the lease ends. So a restarted coordinator gives the lease its full time again.
/// </summary>
internal sealed class ControllerLease(Machine coordinator, Ledger ledger, AlarmList alarms)
{
    private long endsAtMs;

    public void CountAfresh() => endsAtMs = coordinator.NowMs + coordinator.Settings.LeaseMs ?? Machine.Never;

    public Reply Take(CheckIn checkIn)
    {
        var isFree = ledger.Controller.Length == 0 || coordinator.NowMs >= endsAtMs;
        if (checkIn.Controller != ledger.Controller && !(checkIn.Begins && isFree))
        {
            return Reply.Refuse(
                Reply.Types.Kind.Conflict,
                checkIn.Begins
                    ? "Another controller drives this store's floor. Stop that one first."
                    : "This controller does not have the lease. "
                        + "What it knows of the floor may be out of date, so it must begin again."
            );
        }

        CountAfresh();
        if ((checkIn.Ends ? "" : checkIn.Controller) is var holder && holder != ledger.Controller)
        {
            coordinator.Record(new Event { LeasedTo = holder });
        }

        foreach (var ride in checkIn.Rides)
        {
            if (ledger.Bags.GetValueOrDefault(ride.Bag) is { HasGone: false } bag && bag.Vehicle != ride.Vehicle)
            {
                coordinator.Record(new Event { Ride = ride });
            }
        }

        var standing = checkIn.Alarms.Select(alarm => alarm.Subject).ToHashSet();
        alarms.Clear(alarms.Standing(Alarm.Types.Kind.FromController).Where(alarm => !standing.Contains(alarm.Subject)));
        checkIn.Alarms.ToList().ForEach(alarms.Raise);
        return new Reply();
    }
}
