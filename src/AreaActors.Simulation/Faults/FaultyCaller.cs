using AreaActors.Domain.Protocol;
using AreaActors.Simulation.Engines;

namespace AreaActors.Simulation.Faults;

/// <summary>A client that gives each call an idempotency key, and sends it again until it has an answer.</summary>
internal sealed class FaultyCaller(FaultyEngine engine, Audit audit)
{
    private const int RetryMs = 1_500;

    private long lastKey;
    private int overlapping;
    private Action? afterOverlapping;

    /// <summary>Whether it makes further calls before a fetch, rebook or cancel is answered, as several clients would.</summary>
    public bool Overlaps { get; init; }

    /// <summary>
    /// A request for a whole flight waits for the overlapping calls, so that it takes every bag that they leave.
    /// </summary>
    public void Submit(Command command, Action<Reply> answered)
    {
        if (overlapping > 0 && command is { Action: Command.Types.Kind.Request, HasCount: false })
        {
            afterOverlapping = () => Call(command, answered);
        }
        else if (Overlaps && command.Action is Command.Types.Kind.Fetch or Command.Types.Kind.Rebook or Command.Types.Kind.Cancel)
        {
            overlapping++;
            Call(command, _ => EndOverlap());
            answered(new Reply());
        }
        else
        {
            Call(command, answered);
        }
    }

    public void Call(Command command, Action<Reply> answered)
    {
        var call = new Call { Key = $"{++lastKey}", Command = command };
        Reply? first = null;
        void Hear(Reply reply)
        {
            if (reply.Refusal == Reply.Types.Kind.Unavailable)
            {
                return;
            }

            audit.Calls.Answered(call, reply, first);
            if (first is null)
            {
                answered(first = reply);
            }
        }

        void Send()
        {
            if (first is null)
            {
                engine.Send(FaultyNetwork.Caller, IEngine.Coordinator, new Mail { Call = call }, (Action<Reply>)Hear);
                engine.Agenda.After(RetryMs, Send);
            }
        }

        audit.Calls.Made(call);
        Send();
    }

    private void EndOverlap()
    {
        if (--overlapping == 0 && afterOverlapping is { } next)
        {
            afterOverlapping = null;
            next();
        }
    }
}
