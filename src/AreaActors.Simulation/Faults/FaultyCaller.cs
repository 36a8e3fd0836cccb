using AreaActors.Domain.Protocol;
using AreaActors.Simulation.Engines;

namespace AreaActors.Simulation.Faults;

/// <summary>A client that gives each call an idempotency key, and sends it again until it has an answer.</summary>
internal sealed class FaultyCaller(FaultyEngine engine, Audit audit)
{
    private const int RetryMs = 1_500;
    private const int LatestRepeatMs = 120_000;

    private readonly Dictionary<string, string> correctedBagsByKey = [];
    private readonly Dictionary<long, string> sequenceByRequest = [];
    private long lastKey;
    private int unsettled;
    private string lastBag = "";
    private Action? onceSettled;

    /// <summary>Whether it makes further calls before a fetch, rebook or cancel is answered, as several clients would.</summary>
    public bool Overlaps { get; init; }

    /// <summary>
    /// Whether it gives up a call that is refused as unavailable, since what that waits for may never come back.
    /// </summary>
    public bool GivesUp { get; init; }

    /// <summary>If set, decides when each call that has acted is sent once more, so that other calls come between.</summary>
    public SeededRandom? LateRepeats { get; set; }

    /// <summary>Nobody would remove or relocate a bag that they can see has left.</summary>
    public Func<string, bool> HasLeft { get; init; } = _ => false;

    /// <summary>Whether a person has said where the bag is, in a call that may yet take effect.</summary>
    public bool IsCorrecting(string bag) => correctedBagsByKey.ContainsValue(bag);

    /// <summary>
    /// A request for a whole flight waits for the overlapping calls, and for the bags that a cancel has left in doubt, so that
    /// it takes every bag that they leave.
    /// </summary>
    public void Submit(Command command, Action<Reply> answered)
    {
        if (command.Action == Command.Types.Kind.Arrive)
        {
            lastBag = command.Bag;
        }
        else if (Overlaps && command is { Action: Command.Types.Kind.Fetch, Sequence.Length: > 0 })
        {
            // A file has no row for a whole sequence.
            command.Bags.Add(new[] { command.Bag, lastBag }.Distinct());
            (command.Action, command.Bag) = (Command.Types.Kind.Sequence, "");
        }
        else if (sequenceByRequest.TryGetValue(command.Request, out var sequence) && LateRepeats?.Chance(0.5) == true)
        {
            // Nor has it one for changing a whole sequence.
            var isCancel = command.Action == Command.Types.Kind.Cancel;
            command.Action = isCancel ? Command.Types.Kind.CancelSequence : Command.Types.Kind.RedirectSequence;
            command.Terms = new Terms(command.Terms) { Sequence = sequence };
            command.Request = 0;
        }

        if (unsettled > 0 && command is { Action: Command.Types.Kind.Request, HasCount: false })
        {
            onceSettled = () => Call(command, answered);
        }
        else if (
            command.Action
            is Command.Types.Kind.Fetch
                or Command.Types.Kind.Rebook
                or Command.Types.Kind.Cancel
                or Command.Types.Kind.CancelSequence
                or Command.Types.Kind.Sequence
        )
        {
            unsettled++;
            Call(command, reply =>
            {
                foreach (var member in reply.Requests.Where(member => !GivesUp && member.Stage == RequestView.Types.Kind.Cancelled))
                {
                    unsettled++;
                    SettleOnce(member);
                }

                SettleOnce(command.Action == Command.Types.Kind.Cancel && !GivesUp ? reply.Request : null);
                (Overlaps ? null : answered)?.Invoke(reply);
            });
            (Overlaps ? answered : null)?.Invoke(new Reply());
        }
        else
        {
            Call(command, answered);
        }
    }

    public void Call(Command command, Action<Reply> answered)
    {
        var call = new Call { Key = $"simulated/{++lastKey}", Command = command };
        Reply? first = null;
        var isDone = false;
        var isCorrection = command.Action is Command.Types.Kind.Remove or Command.Types.Kind.Relocate;
        void Hear(Reply reply)
        {
            if (reply.Refusal != Reply.Types.Kind.Unavailable)
            {
                audit.Calls.Answered(call, reply, first);
                correctedBagsByKey.Remove(call.Key);
                first ??= reply;
                foreach (var made in command.Sequence.Length > 0 ? reply.Requests.Append(reply.Request).OfType<RequestView>() : [])
                {
                    sequenceByRequest[made.Id] = command.Sequence;
                }
            }

            if (!isDone && (first is not null || GivesUp))
            {
                isDone = true;
                if (LateRepeats is not null && (first is not null || reply.Reason.EndsWith("may yet take effect.", StringComparison.Ordinal)))
                {
                    engine.Agenda.After(LateRepeats.Next(LatestRepeatMs), SendOnce);
                }

                answered(reply);
            }
        }

        void SendOnce() => engine.Send(FaultyNetwork.Caller, IEngine.Coordinator, new Mail { Call = call }, Hear);

        void Send()
        {
            if (!isDone && isCorrection && HasLeft(command.Bag))
            {
                Hear(new Reply { Refusal = Reply.Types.Kind.Unavailable });
            }
            else if (!isDone)
            {
                SendOnce();
                engine.Agenda.After(RetryMs, Send);
            }
        }

        if (isCorrection)
        {
            correctedBagsByKey[call.Key] = command.Bag;
        }

        audit.Calls.Made(call);
        Send();
    }

    /// <summary>Asks after a cancelled request until it is owed nothing more. An old owner that wakes may not know it.</summary>
    private void SettleOnce(RequestView? cancelled)
    {
        if (cancelled is not null && cancelled.Owed > cancelled.DeliveredCount)
        {
            var query = new Query { Topic = Query.Types.Kind.Request, Request = cancelled.Id };
            engine.Send(FaultyNetwork.Caller, IEngine.Coordinator, new Mail { Query = query }, reply =>
                cancelled = reply.Request ?? cancelled
            );
            engine.Agenda.After(RetryMs, () => SettleOnce(cancelled));
        }
        else if (--unsettled == 0 && onceSettled is { } next)
        {
            onceSettled = null;
            next();
        }
    }
}
