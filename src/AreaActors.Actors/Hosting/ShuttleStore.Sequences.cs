using AreaActors.Actors.Api;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Text;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Actors.Hosting;

// The calls on a whole sequence.
internal sealed partial class ShuttleStore
{
    public Task<StoreResult<SequenceInfo>> FetchInSequenceAsync(
        string sequence,
        IReadOnlyList<string> bags,
        string? output = null,
        int priority = 0,
        string? key = null,
        CancellationToken cancellation = default
    )
    {
        var terms = new RequestTerms
        {
            Output = output,
            Priority = priority,
            Sequence = sequence,
        };
        return FetchInSequenceWithAsync(bags, terms, key, cancellation);
    }

    public Task<StoreResult<SequenceInfo>> FetchInSequenceWithAsync(
        IReadOnlyList<string> bags,
        RequestTerms terms,
        string? key = null,
        CancellationToken cancellation = default
    )
    {
        // One too many is enough for the coordinator to refuse the call, and still fits a frame.
        var command = new Command { Action = Action.Sequence, Bags = { bags.Take(MachineSettings.MostBagsInOneCall + 1) } };
        return CallOnSequenceAsync(With(command, terms), key, cancellation);
    }

    public Task<StoreResult<SequenceInfo>> ChangeSequenceAsync(
        string sequence,
        TermsChange change,
        string? key = null,
        CancellationToken cancellation = default
    ) => CallOnSequenceAsync(With(new Command { Action = Action.RedirectSequence }, change, sequence), key, cancellation);

    public Task<StoreResult<SequenceInfo>> CancelSequenceAsync(
        string sequence,
        string? key = null,
        CancellationToken cancellation = default
    ) => CallOnSequenceAsync(new Command { Action = Action.CancelSequence, Terms = Terms.Of("", 0, sequence) }, key, cancellation);

    public Task<StoreResult<SequenceInfo>> GetSequenceAsync(string sequence, CancellationToken cancellation = default) =>
        CallSpans.LookUpAsync(Query.Types.Kind.WholeSequence, () => ReadSequenceAsync(sequence, cancellation));

    private async Task<StoreResult<SequenceInfo>> CallOnSequenceAsync(Command command, string? key, CancellationToken cancellation)
    {
        var answer = await CallAsync(command, null, key, cancellation);
        return answer.Succeeded ? new(PublicForms.ToSequence(command.Sequence, answer.Value.Requests)) : new(answer.Refusal);
    }

    private async Task<StoreResult<SequenceInfo>> ReadSequenceAsync(string sequence, CancellationToken cancellation)
    {
        var query = new Query { Topic = Query.Types.Kind.WholeSequence, Sequence = sequence };
        var answer = Unfit("sequence", sequence) is { } unfit ? new(unfit) : await node.AskCoordinatorAsync(query, cancellation);
        if (answer.Value?.Requests is not { } members)
        {
            return new(answer.Refusal!);
        }

        var first = members.FirstOrDefault(member => member.Stage == RequestView.Types.Kind.Open);
        var waiting = first is null ? null : (await ReadRequestAsync(RequestNames.Of(first.Id), cancellation)).Value?.Waiting;
        return new(PublicForms.ToSequence(sequence, members) with { Waiting = waiting });
    }
}
