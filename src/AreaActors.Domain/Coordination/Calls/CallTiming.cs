using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>
/// Gives each call one instant at which it takes effect. A cancel, fetch, rebook or removal races with the unloading of its flight, so it
/// waits until the areas with a share of that flight have held it and said what is already being unloaded. It does not wait
/// for an area that is away, nor beyond <see cref="MachineSettings.HoldMs"/>.
/// </summary>
internal sealed class CallTiming(
    Machine coordinator,
    Layout layout,
    Ledger ledger,
    Presence presence,
    Announcer announcer,
    Sharing sharing,
    CallEffects effects,
    CallRules rules,
    Corrections corrections
)
{
    private const int MostPending = 1_000;
    private const int MostCallersOfOneCall = 64;

    private readonly Consulting consulting = new(layout, ledger, presence, corrections);
    private readonly Dictionary<long, List<object?>> callersByTicket = [];

    // A new coordinator gives each waiting call its full time again.
    private readonly Dictionary<long, long> deadlineMsByTicket = [];

    public long WakeAtMs => ledger.Pending.Count == 0 ? Machine.Never : ledger.Pending.Min(SettleAtMs);

    public void Take(Call call, object? caller)
    {
        var remembered = ledger.Keys.Find(call.Key);
        var pending = call.Key.Length > 0 ? ledger.Pending.Find(pending => pending.Call.Key == call.Key) : null;
        if ((remembered?.Call ?? pending?.Call) is { } first && !IsRepeat(first, call))
        {
            coordinator.Answer(
                caller,
                CallRules.Refuse(
                    Refusal.KeyReused,
                    "That idempotency key was used for another call. Give each call a key of its own."
                )
            );
        }
        else if (pending is not null)
        {
            Join(pending, caller);
        }
        else if ((remembered?.Reply ?? rules.CheckForm(call)) is { } reply)
        {
            coordinator.Answer(caller, reply);
        }
        else
        {
            Begin(call, [caller], hold: null);
        }
    }

    public void SettleConfirmed()
    {
        while (ledger.Pending.Count > 0 && ledger.Pending.Find(call => SettleAtMs(call) <= coordinator.NowMs) is { } pending)
        {
            deadlineMsByTicket.Remove(pending.Ticket);
            if (corrections.TryGoOn(pending))
            {
                continue;
            }

            var callers = CallersOf(pending.Ticket);
            callersByTicket.Remove(pending.Ticket);
            if (pending.Flight.Length == 0)
            {
                SettleUnheld(pending, callers);
                continue;
            }

            if (pending.UnavailableReason.Length > 0)
            {
                Finish(
                    pending.Call,
                    callers,
                    CallRules.Refuse(
                        Refusal.Unavailable,
                        $"{pending.UnavailableReason} Nothing was changed. Try again once it has."
                    )
                );
            }
            else
            {
                Begin(pending.Call, callers, pending);
            }

            coordinator.Record(new Event { Settled = pending.Ticket });
            foreach (var area in pending.Areas.Distinct())
            {
                coordinator.Tell(
                    area,
                    new Note
                    {
                        Resume = new Hold { Ticket = pending.Ticket, Flight = pending.Flight },
                    }
                );
            }

            pending.Flights.ToList().ForEach(sharing.ShareOut);
        }
    }

    private void SettleUnheld(PendingCall pending, List<object?> callers)
    {
        if (!pending.AwaitsLift && pending.Call.Command.Action is Action.Relocate or Action.Adopt)
        {
            var reply = corrections.Conclude(pending);
            sharing.ShareOut(reply.Bag?.Flight ?? "");
            Finish(pending.Call, callers, reply);
            return;
        }

        coordinator.Record(new Event { Settled = pending.Ticket });
        if (pending.AwaitsLift)
        {
            Begin(pending.Call, callers, pending);
        }
        else
        {
            Finish(pending.Call, callers, pending.Awaited is [var silent, ..] ? MayYetTakeEffect(silent) : new Reply());
        }
    }

    /// <summary>
    /// When a waiting call's instant comes. It is a moment after the last unload began, unless that time is far ahead because
    /// the clocks differ.
    /// </summary>
    private long SettleAtMs(PendingCall call)
    {
        if (call.Awaited.All(presence.IsAway))
        {
            return call.NotBeforeMs - coordinator.NowMs > coordinator.Settings.ResendMs ? coordinator.NowMs : call.NotBeforeMs;
        }

        var awaitsRest = call is { Call.Command.Action: Action.Relocate, KeepsCell: false };
        var waitMs = awaitsRest ? coordinator.Settings.RelocationMs : coordinator.Settings.HoldMs(layout);
        deadlineMsByTicket.TryAdd(call.Ticket, coordinator.NowMs + waitMs ?? Machine.Never);
        var deadlineMs = deadlineMsByTicket[call.Ticket];
        return call.NotBeforeMs - deadlineMs > coordinator.Settings.ResendMs
            ? deadlineMs
            : Math.Max(deadlineMs, call.NotBeforeMs);
    }

    private Reply MayYetTakeEffect(int area) =>
        CallRules.Refuse(Refusal.Unavailable, $"The change waits for area {layout.Areas[area].Id}, and may yet take effect.");

    private static bool IsRepeat(Call first, Call call)
    {
        var command = call.Command.Clone();
        if (first.HasDueWallTicks && call.HasDueWallTicks && first.DueWallTicks == call.DueWallTicks)
        {
            command.DueMs = first.Command.DueMs;
        }

        return command.Equals(first.Command);
    }

    /// <summary>
    /// Adds a repeat to the callers of a waiting call. The oldest is turned away, since it has timed out by now.
    /// </summary>
    private void Join(PendingCall pending, object? caller)
    {
        var callers = CallersOf(pending.Ticket);
        callers.Add(caller);
        if (callers.Count > MostCallersOfOneCall)
        {
            coordinator.Answer(
                callers[0],
                CallRules.Refuse(Refusal.Unavailable, "The change waits for an area, and may yet take effect.")
            );
            callers.RemoveAt(0);
        }
    }

    /// <param name="call">One whose form is sound.</param>
    /// <param name="callers">Who waits for its answer.</param>
    /// <param name="hold">The wait that it has just been through, if any.</param>
    private void Begin(Call call, List<object?> callers, PendingCall? hold)
    {
        var (command, ticket) = (call.Command, ledger.LastTicket + 1);
        var lifting = hold is null ? consulting.BagToLiftFirst(command, coordinator.NowMs) : null;
        var refusal = lifting is null ? rules.CheckState(command, hasAskedAreas: hold is not null) : null;
        var flights = refusal is null ? consulting.ContestedFlights(command) : [];
        var isHeld = flights.Count > 0 && hold is not null && !flights.Except(hold.Flights).Any();
        var notes =
            refusal is not null ? []
            : lifting is not null ? [(lifting.Area, new Note { Confirm = ticket })]
            : consulting.NotesFor(call, ticket, isHeld ? [] : flights);
        if (notes.Count == 0)
        {
            var takingBack = new TakingBack(layout, ledger, isHeld ? [.. hold!.Areas.Except(hold.Awaited)] : []);
            refusal ??= takingBack.Check(command);
            Finish(call, callers, refusal is null ? effects.Apply(call, flights, takingBack) : effects.Refuse(call, refusal));
        }
        else if (ledger.Pending.Count >= MostPending && hold is null)
        {
            Finish(
                call,
                callers,
                CallRules.Refuse(Refusal.QueueFull, $"{MostPending} calls already wait for areas to answer. Try again later.")
            );
        }
        else
        {
            callersByTicket[ticket] = callers;
            Defer(
                new PendingCall
                {
                    Ticket = ticket,
                    Call = call,
                    Flight = flights.FirstOrDefault(""),
                    MoreFlights = { flights.Skip(1) },
                    AwaitsLift = lifting is not null,
                    NotBeforeMs = lifting?.FinishedMs + 1 ?? 0,
                },
                notes
            );
        }
    }

    private void Defer(PendingCall deferred, List<(int Area, Note? Note)> notes)
    {
        deferred.Areas.Add(notes.Select(told => told.Area));
        deferred.Awaited.Add(deferred.Areas);
        coordinator.Record(new Event { Deferred = deferred });
        foreach (var (area, note) in notes)
        {
            if (note is not null)
            {
                coordinator.Tell(area, note);
            }
        }

        if (Consulting.AnnouncementOf(deferred.Call) is { } announcement)
        {
            announcer.Announce(announcement);
        }

        if (deferred.Call.Command.Action == Action.Resume)
        {
            sharing.ShareOutEverything();
        }
    }

    /// <summary>A refusal that may not last is not remembered, so the same key can be tried again.</summary>
    private void Finish(Call call, List<object?> callers, Reply reply)
    {
        if (call.Key.Length > 0 && reply.Refusal is not (Refusal.QueueFull or Refusal.Unavailable))
        {
            coordinator.Record(
                new Event
                {
                    Remembered = new RememberedKey
                    {
                        Call = call,
                        Reply = reply,
                        TimeMs = coordinator.NowMs,
                    },
                }
            );
        }

        callers.ForEach(caller => coordinator.Answer(caller, reply));
    }

    private List<object?> CallersOf(long ticket) =>
        callersByTicket.TryGetValue(ticket, out var callers) ? callers : callersByTicket[ticket] = [];
}
