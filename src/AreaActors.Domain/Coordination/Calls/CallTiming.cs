using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>
/// Gives each call one instant at which it takes effect. A call that races with the unloading of a flight waits until the areas
/// with a share of that flight have locked it, and said what they are already unloading. It does not wait for an area that is
/// away, nor beyond <see cref="MachineSettings.ConfirmMs"/>.
/// </summary>
internal sealed class CallTiming(
    Machine coordinator,
    Layout layout,
    Ledger ledger,
    Presence presence,
    Announcer announcer,
    Sharing sharing,
    IReadOnlyDictionary<Action, ICallRules> kinds
)
{
    private const int MostPending = 1_000;
    private const int MostCallersOfOneCall = 64;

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
                Reply.Refuse(
                    Refusal.KeyReused,
                    "That idempotency key was used for another call. Give each call a key of its own."
                )
            );
        }
        else if (pending is not null)
        {
            Join(pending, caller);
        }
        else if (remembered?.Reply.Refusal == Refusal.Unavailable)
        {
            ConfirmAgain(call, caller);
        }
        else if ((remembered?.Reply ?? CheckForm(call)) is { } reply)
        {
            coordinator.Answer(caller, reply);
        }
        else
        {
            Begin(call, [caller], waited: null);
        }
    }

    public void SettleConfirmed()
    {
        while (ledger.Pending.Count > 0 && ledger.Pending.Find(call => SettleAtMs(call) <= coordinator.NowMs) is { } pending)
        {
            deadlineMsByTicket.Remove(pending.Ticket);
            if (AreaCallOf(pending)?.TryGoOn(pending) == true)
            {
                continue;
            }

            var callers = CallersOf(pending.Ticket);
            callersByTicket.Remove(pending.Ticket);
            if (pending.Flight.Length == 0)
            {
                SettleWithoutLocks(pending, callers);
                continue;
            }

            if (pending.UnavailableReason.Length > 0)
            {
                Finish(pending.Call, callers, NotYet(pending.UnavailableReason));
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
                        Unlock = new FlightLock { Ticket = pending.Ticket, Flight = pending.Flight },
                    }
                );
            }

            pending.Flights.ToList().ForEach(sharing.ShareOut);
        }
    }

    private void SettleWithoutLocks(PendingCall pending, List<object?> callers)
    {
        if (AreaCallOf(pending)?.Conclude(pending) is { } reply)
        {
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
            // The areas have been told, so the idempotency key is remembered even if one of them is silent.
            var answer = pending.Awaited is [var silent, ..] ? MayYetTakeEffect(silent) : new Reply();
            Finish(pending.Call, callers, answer, hasActed: true);
        }
    }

    /// <summary>
    /// Takes the repeat of a call that the areas were told of and did not all confirm. Telling them again would undo any call
    /// that came between, so they are only asked whether they have heard it.
    /// </summary>
    private void ConfirmAgain(Call call, object? caller)
    {
        var next = new PendingCall { Ticket = ledger.LastTicket + 1, Call = call };
        int[] areas = [.. ((IAreaCall)kinds[call.Command.Action]).NotesFor(call, next.Ticket).Select(told => told.Area)];
        if (areas.Where(presence.IsAway).ToList() is [var away, ..])
        {
            coordinator.Answer(caller, MayYetTakeEffect(away));
            return;
        }

        callersByTicket[next.Ticket] = [caller];
        Defer(next, [.. areas.Select(area => (area, (Note?)new Note { ConfirmAgain = next.Ticket }))]);
    }

    private IAreaCall? AreaCallOf(PendingCall pending) =>
        pending.AwaitsLift ? null : kinds[pending.Call.Command.Action] as IAreaCall;

    private Reply? CheckForm(Call call)
    {
        var problem =
            call.Key.Length > MachineSettings.MaxIdLength
                ? $"The idempotency key is longer than {MachineSettings.MaxIdLength} characters."
            : kinds.TryGetValue(call.Command.Action, out var kind) ? kind.CheckForm(call.Command)
            : "This version does not know that kind of call.";
        return problem is null ? null : Reply.Refuse(Refusal.Invalid, problem);
    }

    /// <summary>
    /// When a waiting call is decided. Once the areas have answered, that is just after their last unload began. Otherwise it is
    /// the deadline. An unload time that is far ahead comes from a wrong clock, and is ignored.
    /// </summary>
    private long SettleAtMs(PendingCall call)
    {
        if (call.Awaited.All(presence.IsAway))
        {
            return call.NotBeforeMs - coordinator.NowMs > coordinator.Settings.ResendMs ? coordinator.NowMs : call.NotBeforeMs;
        }

        var awaitsRest = call is { Call.Command.Action: Action.Relocate, KeepsCell: false };
        var waitMs = awaitsRest ? coordinator.Settings.RelocationMs : coordinator.Settings.ConfirmMs(layout);
        deadlineMsByTicket.TryAdd(call.Ticket, coordinator.NowMs + waitMs ?? Machine.Never);
        var deadlineMs = deadlineMsByTicket[call.Ticket];
        return call.NotBeforeMs - deadlineMs > coordinator.Settings.ResendMs
            ? deadlineMs
            : Math.Max(deadlineMs, call.NotBeforeMs);
    }

    private Reply MayYetTakeEffect(int area) =>
        Reply.Refuse(Refusal.Unavailable, $"The change waits for area {layout.Areas[area].Id}, and may yet take effect.");

    private static bool IsRepeat(Call first, Call call)
    {
        var (command, before) = (call.Command.Clone(), first.Command.Clone());

        // Setting the terms moves those of format 2 into the present field.
        before.Terms = first.Command.Terms;
        command.Terms = command.Terms.WithTheTimeOf(before.Terms);
        if (first.HasDueWallTicks && call.HasDueWallTicks && first.DueWallTicks == call.DueWallTicks)
        {
            command.DueMs = first.Command.DueMs;
        }

        return command.Equals(before);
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
                Reply.Refuse(Refusal.Unavailable, "The change waits for an area, and may yet take effect.")
            );
            callers.RemoveAt(0);
        }
    }

    /// <param name="call">A call that has passed the check of its form.</param>
    /// <param name="callers">Who waits for its answer.</param>
    /// <param name="waited">The wait that it has just been through, if any.</param>
    private void Begin(Call call, List<object?> callers, PendingCall? waited)
    {
        var (command, kind) = (call.Command, kinds[call.Command.Action]);
        var next = new PendingCall { Ticket = ledger.LastTicket + 1, Call = call };
        List<(int Area, Note? Note)> notes;
        if (waited is null && BagToLiftFirst(command) is { } lifting)
        {
            (next.AwaitsLift, next.NotBeforeMs) = (true, lifting.FinishedMs + 1);
            notes = [(lifting.Area, new Note { Confirm = next.Ticket })];
        }
        else if (kind.CheckState(command, hasAskedAreas: waited is not null) is { } refusal)
        {
            (kind as ILedgerCall)?.Refused(call, refusal);
            Finish(call, callers, refusal);
            return;
        }
        else if (kind is ILedgerCall inLedger)
        {
            var flights = inLedger.FlightsToLock(command);
            var isLocked = flights.Count > 0 && waited is not null && !flights.Except(waited.Flights).Any();
            notes = isLocked ? [] : LockNotes(command, next.Ticket, flights);
            if (notes.Count == 0)
            {
                Finish(call, callers, Apply(inLedger, call, flights, isLocked ? [.. waited!.Areas.Except(waited.Awaited)] : []));
                return;
            }

            next.Flight = flights[0];
            next.MoreFlights.Add(flights.Skip(1));
        }
        else
        {
            notes = ((IAreaCall)kind).NotesFor(call, next.Ticket);
        }

        if (ledger.Pending.Count >= MostPending && waited is null)
        {
            var reason = $"{MostPending} calls already wait for areas to answer. Try again later.";
            Finish(call, callers, Reply.Refuse(Refusal.QueueFull, reason));
            return;
        }

        callersByTicket[next.Ticket] = callers;
        Defer(next, notes);
        AreaCallOf(next)?.Told(call);
    }

    /// <summary>
    /// The removed bag that the call brings back, if its area has yet to lift it, or lifted it at this very instant. The call
    /// waits, so that a trace shows the removal first.
    /// </summary>
    private LedgerBag? BagToLiftFirst(Command command) =>
        command.Action is Action.Arrive or Action.Adopt
        && ledger.Bags.GetValueOrDefault(command.Bag) is { Stage: BagStage.Removed } bag
        && (bag.AwaitsLift || bag.FinishedMs >= coordinator.NowMs)
            ? bag
            : null;

    private List<(int Area, Note? Note)> LockNotes(Command command, long ticket, List<string> flights) =>
        [
            .. from flight in flights
            from area in ledger.Flights[flight].AreasServing
            where !presence.IsAway(area)
            let flightLock = new FlightLock
            {
                Ticket = ticket,
                Flight = flight,
                Removing = command.Action == Action.Remove ? command.Bag : "",
            }
            select (area, (Note?)new Note { Lock = flightLock }),
        ];

    /// <summary>Applies a call, and then makes the shares of its flights fit what the requests are now owed.</summary>
    private Reply Apply(ILedgerCall kind, Call call, List<string> flights, List<int> lockingAreas)
    {
        var takingBack = new TakingBack(coordinator, layout, ledger, lockingAreas);
        if (kind.WhyNotYet(call.Command, takingBack) is { } reason)
        {
            return NotYet(reason);
        }

        LedgerRequest[] affected = flights.Count == 0 ? [] : [.. flights.SelectMany(flight => ledger.Flights[flight].Open)];
        var reply = kind.Apply(call, takingBack);
        foreach (var request in affected)
        {
            takingBack.WithdrawExcess(request);
            announcer.AnnounceIfDone(request);
        }

        flights.ForEach(takingBack.WithdrawClaimed);
        flights.ForEach(sharing.ShareOut);
        sharing.ShareOut(call.Command.Flight);
        return reply;
    }

    private static Reply NotYet(string reason) =>
        Reply.Refuse(Refusal.Unavailable, $"{reason} Nothing was changed. Try again once it has.");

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
    }

    /// <summary>A refusal that changed nothing and may not last is not remembered, so the same key can be tried again.</summary>
    private void Finish(Call call, List<object?> callers, Reply reply, bool hasActed = false)
    {
        if (call.Key.Length > 0 && (hasActed || reply.Refusal is not (Refusal.QueueFull or Refusal.Unavailable)))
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
