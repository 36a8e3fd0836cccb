using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Areas.Orders;

/// <summary>An area's part in locking a flight: it says which of the flight's unloads have begun.</summary>
internal sealed class FlightLocks(Draft draft, MachineSettings settings)
{
    private readonly AreaState state = draft.State;
    private readonly Dictionary<long, long> sinceMsByTicket = [];

    public long WakeAtMs { get; private set; } = Machine.Never;

    /// <summary>
    /// A lock that outlasts the coordinator's own deadline means that the coordinator is away. The flight's bags then leave the
    /// plan, so that they do not stand on the outputs and stop every other flight.
    /// </summary>
    public void SetAsideLongLocks()
    {
        if (state.Locks.Count + sinceMsByTicket.Count == 0)
        {
            return;
        }

        foreach (var ticket in sinceMsByTicket.Keys.Where(ticket => !state.Locks.Exists(locked => locked.Lock.Ticket == ticket)))
        {
            sinceMsByTicket.Remove(ticket);
        }

        WakeAtMs = Machine.Never;
        var longestMs = settings.ConfirmMs(state.Shape.Layout) + settings.ResendMs;
        var flights = state
            .Locks.Where(locked => HasLasted(locked.Lock, longestMs))
            .Select(locked => locked.Lock.Flight)
            .ToList();
        if (!draft.SetAsideFlights.SetEquals(flights))
        {
            draft.SetAsideFlights.Clear();
            draft.SetAsideFlights.UnionWith(flights);
            draft.Drop();
        }
    }

    /// <summary>
    /// A lock is confirmed once every released unload of its flight is known to have begun, or never to begin. If the floor
    /// does not say in time, those unloads are named as in doubt, and the call goes ahead without them.
    /// </summary>
    public void Confirm()
    {
        for (var i = 0; i < state.Locks.Count; i++)
        {
            if (state.Locks[i] is not { Confirmed: false, Lock: var flightLock })
            {
                continue;
            }

            var unloads = state.Orders.FindAll(open =>
                open.Order.Action == Order.Types.Kind.Unload && open.Bag!.Facts.Flight == flightLock.Flight
            );
            if (
                unloads.TrueForAll(open => open.Started || draft.Overdue.Contains(open))
                || HasLasted(flightLock, settings.DoubtMs(state.Shape.Layout))
            )
            {
                static Unloading Named(OpenOrder open) => new() { Bag = open.Order.Bag, Request = open.Order.Request };
                var confirmed = new Confirmed
                {
                    Ticket = flightLock.Ticket,
                    Flight = flightLock.Flight,
                    Unloading = { unloads.Where(open => open.Started).Select(Named) },
                    InDoubt = { unloads.Where(open => !open.Started).Select(Named) },
                    LastUnloadStartedMs = state.LastUnloadStartedMs,
                };
                draft.Tell(new Note { Confirmed = confirmed });
            }
        }
    }

    /// <summary>
    /// Gives back what is left of the requests that were cancelled while this area could not say what it had begun.
    /// </summary>
    public void GiveBackCancelled()
    {
        for (var i = state.Shares.Count - 1; i >= 0 && state.CancelledShares > 0; i--)
        {
            if (state.Shares[i] is { Cancelled: true } share && !state.IsLocked(share.Flight))
            {
                var returned = new ReturnedShare { Request = share.Request, Count = share.Count };
                draft.Tell(new Note { Returned = returned });
            }
        }
    }

    /// <summary>
    /// Whether the lock has lasted for the span. If not, the area wakes at the span's end. A null span never ends.
    /// </summary>
    private bool HasLasted(FlightLock flightLock, long? spanMs)
    {
        sinceMsByTicket.TryAdd(flightLock.Ticket, draft.NowMs);
        var endMs = sinceMsByTicket[flightLock.Ticket] + spanMs ?? Machine.Never;
        WakeAtMs = endMs > draft.NowMs ? Math.Min(WakeAtMs, endMs) : WakeAtMs;
        return endMs <= draft.NowMs;
    }
}
