using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Areas.Orders;

/// <summary>An area's answer to a call that races with the unloading of its flight.</summary>
internal static class Holds
{
    /// <summary>
    /// A hold is confirmed once every released unload of its flight is known to have begun, or never to begin. If the floor will
    /// not say, the call must give way, or it would stop the flight in every other area too.
    /// </summary>
    public static void Confirm(Draft draft)
    {
        var state = draft.State;
        for (var i = 0; i < state.Holds.Count; i++)
        {
            if (state.Holds[i] is not { Confirmed: false, Hold: var hold })
            {
                continue;
            }

            var unloads = UnloadsOf(state, hold.Flight);
            var silent = unloads.Find(open => !open.Started && draft.Overdue.Contains(open));
            if (silent is not null || unloads.TrueForAll(open => open.Started))
            {
                var confirmed = new Confirmed
                {
                    Ticket = hold.Ticket,
                    Unloading =
                    {
                        unloads
                            .Where(open => open.Started)
                            .Select(open => new Unloading { Bag = open.Order.Bag, Request = open.Order.Request }),
                    },
                    LastUnloadStartedMs = state.LastUnloadStartedMs,
                    UnavailableReason = silent is null
                        ? ""
                        : $"The floor has not said whether bag {silent.Order.Bag} is being unloaded at {silent.Order.Port}.",
                };
                draft.Tell(new Note { Confirmed = confirmed });
            }
        }
    }

    private static List<OpenOrder> UnloadsOf(AreaState state, string flight) =>
        state.Orders.FindAll(open => open.Order.Action == Order.Types.Kind.Unload && open.Bag!.Facts.Flight == flight);
}
