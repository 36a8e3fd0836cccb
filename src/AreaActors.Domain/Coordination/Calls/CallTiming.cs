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
/// waits until the areas with a share of that flight have held it and said what is already being unloaded.
/// </summary>
internal sealed class CallTiming(Machine coordinator, Layout layout, Ledger ledger, Announcer announcer, Sharing sharing)
{
    private const int MostPending = 1_000;
    private const int MostCallersOfOneCall = 64;

    private readonly CallRules rules = new(layout, ledger, coordinator.Settings);
    private readonly CallEffects effects = new(coordinator, ledger, announcer, sharing);
    private readonly Dictionary<long, List<object?>> callersByTicket = [];

    public long WakeAtMs =>
        ledger.Pending.Count == 0
            ? Machine.Never
            : ledger.Pending.Min(call => call.Awaited.Count == 0 ? call.NotBeforeMs : Machine.Never);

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
            Begin(call, [caller], heldFlight: null);
        }
    }

    public void SettleConfirmed()
    {
        while (
            ledger.Pending.Count > 0
            && ledger.Pending.Find(call => call.Awaited.Count == 0 && call.NotBeforeMs <= coordinator.NowMs) is { } pending
        )
        {
            var callers = CallersOf(pending.Ticket);
            callersByTicket.Remove(pending.Ticket);
            if (pending.Flight.Length == 0)
            {
                coordinator.Record(new Event { Settled = pending.Ticket });
                Finish(pending.Call, callers, new Reply());
                continue;
            }

            if (pending.UnavailableReason.Length > 0)
            {
                Finish(
                    pending.Call,
                    callers,
                    CallRules.Refuse(Refusal.Unavailable, $"{pending.UnavailableReason} Nothing was changed. Try again once it has.")
                );
            }
            else
            {
                Begin(pending.Call, callers, pending.Flight);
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

    private static bool IsRepeat(Call first, Call call)
    {
        var command = call.Command.Clone();
        if (first.HasDueWallTicks && call.HasDueWallTicks && first.DueWallTicks == call.DueWallTicks)
        {
            command.DueMs = first.Command.DueMs;
        }

        return command.Equals(first.Command);
    }

    /// <summary>Adds a repeat to the callers of a waiting call. The oldest is turned away, since it has timed out by now.</summary>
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

    private void Begin(Call call, List<object?> callers, string? heldFlight)
    {
        var command = call.Command;
        var refusal = rules.CheckState(command);
        var flight = refusal is null ? ContestedFlight(command) : null;
        var areas = AreasToConsult(command, flight == heldFlight ? null : flight);
        if (areas.Length == 0)
        {
            Finish(call, callers, refusal is null ? effects.Apply(command, flight) : effects.Refuse(command, refusal));
        }
        else if (ledger.Pending.Count >= MostPending && heldFlight is null)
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

        return flightToHold is null ? [] : sharing.AreasServing(flightToHold);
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
