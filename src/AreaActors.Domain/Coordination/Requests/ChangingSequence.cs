using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Coordination.Requests;

/// <summary>
/// The calls that cancel or redirect every open request of a sequence, all or none. The journal has one call for each request.
/// </summary>
/// <param name="ledger">The coordinator's ledger.</param>
/// <param name="each">The rules for one request.</param>
/// <param name="action">A cancel or a redirect.</param>
internal sealed class ChangingSequence(Ledger ledger, ILedgerCall each, Action action) : ILedgerCall
{
    public string? CheckForm(Command command) => CallChecks.Id("sequence's id", command.Sequence) ?? each.CheckForm(command);

    public Reply? CheckState(Command command, bool hasAskedAreas)
    {
        if (!ledger.RequestsBySequence.ContainsKey(command.Sequence))
        {
            return RequestViews.NoSuchSequence(command.Sequence);
        }

        var parts = Parts(command);
        return parts.Count switch
        {
            0 when action == Action.Redirect => Reply.Refuse(
                Refusal.Conflict,
                $"Sequence {command.Sequence} is not open any more."
            ),
            > MachineSettings.MostRequestsInOneCall => Reply.Refuse(
                Refusal.Conflict,
                $"Sequence {command.Sequence} has over {MachineSettings.MostRequestsInOneCall} open requests. "
                    + "Change them one by one."
            ),
            _ => parts.Select(part => each.CheckState(part, hasAskedAreas)).OfType<Reply>().FirstOrDefault(),
        };
    }

    public List<string> FlightsToLock(Command command) => [.. Parts(command).SelectMany(each.FlightsToLock).Distinct()];

    public string? WhyNotYet(Command command, TakingBack takingBack) =>
        Parts(command).Select(part => each.WhyNotYet(part, takingBack)).OfType<string>().FirstOrDefault();

    public Reply Apply(Call call, TakingBack takingBack)
    {
        Parts(call.Command).ForEach(part => each.Apply(new Call { Command = part, By = call.By }, takingBack));
        return RequestViews.Sequence(ledger, call.Command.Sequence);
    }

    private List<Command> Parts(Command whole) =>
        [
            .. from id in ledger.RequestsBySequence[whole.Sequence]
            where ledger.Requests[id].Stage == RequestView.Types.Kind.Open
            select new Command
            {
                Action = action,
                Request = id,
                Terms = whole.Terms,
            },
        ];
}
