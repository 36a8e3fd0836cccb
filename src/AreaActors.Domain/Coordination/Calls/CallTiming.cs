using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>
/// Gives each call one instant at which it takes effect. A cancel, fetch or rebook races with the unloading of its flight, so it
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
    CallEffects effects
)
{
    private const int MostPending = 1_000;
    private const int MostCallersOfOneCall = 64;

    private readonly CallRules rules = new(layout, ledger, presence, coordinator.Settings);
    private readonly Dictionary<long, List<object?>> callersByTicket = [];

    // A new coordinator gives each waiting call its full time again.
    private readonly Dictionary<long, long> deadlineMsByTicket = [];

    public long WakeAtMs => ledger.Pending.Count == 0 ? Machine.Never : ledger.Pending.Min(SettleAtMs);

    public void Take(Call call, object? caller)
    {
        var remembered = ledger.Keys.GetValueOrDefault(call.Key);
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
            var callers = CallersOf(pending.Ticket);
            callersByTicket.Remove(pending.Ticket);
            deadlineMsByTicket.Remove(pending.Ticket);
            if (pending.Flight.Length == 0)
            {
                coordinator.Record(new Event { Settled = pending.Ticket });
                Finish(pending.Call, callers, pending.Awaited is [var silent, ..] ? MayYetTakeEffect(silent) : new Reply());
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
            foreach (var area in pending.Areas)
            {
                coordinator.Tell(
                    area,
                    new Note
                    {
                        Resume = new Hold { Ticket = pending.Ticket, Flight = pending.Flight },
                    }
                );
            }

            sharing.ShareOut(pending.Flight);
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

        deadlineMsByTicket.TryAdd(call.Ticket, coordinator.NowMs + coordinator.Settings.HoldMs(layout) ?? Machine.Never);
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
        var command = call.Command;
        var refusal = rules.CheckState(command);
        var flight = refusal is null ? ContestedFlight(command) : null;
        var isHeld = flight is not null && flight == hold?.Flight;
        var areas = refusal is null ? AreasToConsult(command, isHeld ? null : flight) : [];
        if (areas.Length == 0)
        {
            var takingBack = new TakingBack(layout, ledger, isHeld ? [.. hold!.Areas.Except(hold.Awaited)] : []);
            refusal ??= takingBack.Check(command);
            Finish(
                call,
                callers,
                refusal is null ? effects.Apply(command, flight, takingBack) : effects.Refuse(command, refusal)
            );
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
            var ticket = ledger.LastTicket + 1;
            var deferred = new PendingCall
            {
                Ticket = ticket,
                Call = call,
                Flight = flight ?? "",
                Areas = { areas },
                Awaited = { areas },
            };
            coordinator.Record(new Event { Deferred = deferred });
            callersByTicket[ticket] = callers;
            foreach (var area in areas)
            {
                coordinator.Tell(
                    area,
                    flight is null
                        ? SetBlock(command, ticket)
                        : new Note
                        {
                            Hold = new Hold { Ticket = ticket, Flight = flight },
                        }
                );
            }
        }
    }

    /// <summary>The areas that must confirm before the command takes effect.</summary>
    private int[] AreasToConsult(Command command, string? flightToHold)
    {
        if (command.Action is Action.Block or Action.Unblock)
        {
            return [layout.AreaAt(command.X)];
        }

        return flightToHold is null ? [] : [.. ledger.Flights[flightToHold].AreasServing.Where(area => !presence.IsAway(area))];
    }

    private Note SetBlock(Command command, long ticket)
    {
        var blocked = command.Action == Action.Block;
        announcer.Announce(
            new Announcement
            {
                Topic = blocked ? Topic.CellBlocked : Topic.CellUnblocked,
                X = command.X,
                Y = command.Y,
            }
        );
        return new Note
        {
            SetBlock = new SetBlock
            {
                Ticket = ticket,
                X = command.X,
                Y = command.Y,
                Blocked = blocked,
            },
        };
    }

    /// <summary>The flight from which the command may take something that an area has been asked for.</summary>
    private string? ContestedFlight(Command command) =>
        command.Action switch
        {
            Action.Fetch or Action.Rebook => ledger.Bags[command.Bag].Facts.Flight,
            Action.Cancel when ledger.Requests[command.Request] is { Debt: > 0 } request => request.Flight,
            _ => null,
        };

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
