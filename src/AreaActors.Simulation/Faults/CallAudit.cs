using AreaActors.Domain.Protocol;

namespace AreaActors.Simulation.Faults;

/// <summary>
/// Holds the coordinator's journal against what callers asked and were told: nothing acknowledged is lost or repeated.
/// </summary>
internal sealed class CallAudit
{
    // For each command: how often it was called, how often the journal has accepted it, and how often a caller was told so.
    private readonly Dictionary<Command, (int Made, int Accepted, int Acknowledged)> counts = [];

    public void Made(Call call) => Change(call.Command, made: 1);

    public void Accepted(Command command)
    {
        if (!counts.ContainsKey(command))
        {
            return;
        }

        var count = Change(command, accepted: 1);
        if (count.Accepted > count.Made)
        {
            throw new BrokenPromiseException($"The call {command} took effect more often than it was made.");
        }
    }

    public void Answered(Call call, Reply reply, Reply? earlier)
    {
        if (earlier is not null && !earlier.Equals(reply))
        {
            throw new BrokenPromiseException($"The call {call} was answered first with {earlier} and then with {reply}.");
        }

        // A refused fetch is accepted too, since it takes a request's number. Blocks and pauses are in their area's journal, and
        // a call on a whole sequence is there as one for each of its requests.
        var isAccepted =
            call.Command.Action == Command.Types.Kind.Fetch
            || (
                reply.Refusal == Reply.Types.Kind.None
                && call.Command.Action
                    is not (
                        Command.Types.Kind.Block
                        or Command.Types.Kind.Unblock
                        or Command.Types.Kind.Pause
                        or Command.Types.Kind.Resume
                        or Command.Types.Kind.Sequence
                        or Command.Types.Kind.CancelSequence
                        or Command.Types.Kind.RedirectSequence
                    )
            );
        if (earlier is not null || !isAccepted)
        {
            return;
        }

        var count = Change(call.Command, acknowledged: 1);
        if (count.Acknowledged > count.Accepted)
        {
            throw new BrokenPromiseException($"The call {call} was acknowledged, but is not in the journal.");
        }
    }

    public IEnumerable<string> Unsettled() =>
        counts
            .Where(count => count.Value.Accepted != count.Value.Acknowledged)
            .Select(count =>
                $"The call {count.Key} took effect {count.Value.Accepted} times, and was acknowledged {count.Value.Acknowledged} times."
            );

    private (int Made, int Accepted, int Acknowledged) Change(
        Command command,
        int made = 0,
        int accepted = 0,
        int acknowledged = 0
    )
    {
        var count = counts.GetValueOrDefault(command);
        return counts[command] = (count.Made + made, count.Accepted + accepted, count.Acknowledged + acknowledged);
    }
}
