using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Text;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Actors.Hosting;

// The calls that open and change requests.
internal sealed partial class ShuttleStore
{
    public Task<StoreResult<RequestInfo>> RequestAsync(
        string flight,
        int? count = null,
        string? key = null,
        CancellationToken cancellation = default
    ) => RequestWithAsync(flight, new RequestTerms(), count, key, cancellation);

    public Task<StoreResult<RequestInfo>> FetchAsync(string bag, string? key = null, CancellationToken cancellation = default) =>
        FetchWithAsync(bag, new RequestTerms(), key, cancellation);

    public Task<StoreResult<RequestInfo>> RequestWithAsync(
        string flight,
        RequestTerms terms,
        int? count = null,
        string? key = null,
        CancellationToken cancellation = default
    )
    {
        var command = new Command { Action = Action.Request, Flight = flight };
        if (count is { } wanted)
        {
            command.Count = wanted;
        }

        return ChangeRequestAsync(With(command, terms), key, cancellation);
    }

    public Task<StoreResult<RequestInfo>> FetchWithAsync(
        string bag,
        RequestTerms terms,
        string? key = null,
        CancellationToken cancellation = default
    ) => ChangeRequestAsync(With(new Command { Action = Action.Fetch, Bag = bag }, terms), key, cancellation);

    public async Task<StoreResult<SequenceInfo>> FetchInSequenceAsync(
        string sequence,
        IReadOnlyList<string> bags,
        string? output = null,
        int priority = 0,
        string? key = null,
        CancellationToken cancellation = default
    )
    {
        // One too many is enough for the coordinator to refuse the call, and still fits a frame.
        var command = new Command { Action = Action.Sequence, Bags = { bags.Take(MachineSettings.MostBagsInOneCall + 1) } };
        var answer = await CallAsync(
            With(
                command,
                new RequestTerms
                {
                    Output = output,
                    Priority = priority,
                    Sequence = sequence,
                }
            ),
            null,
            key,
            cancellation
        );
        return answer.Succeeded
            ? new(new SequenceInfo(sequence, [.. answer.Value.Requests.Select(request => RequestNames.Of(request.Id))]))
            : new(answer.Refusal);
    }

    public async Task<StoreResult<RequestInfo>> CancelAsync(
        string request,
        string? key = null,
        CancellationToken cancellation = default
    ) =>
        RequestNames.NumberOf(request) is { } number
            ? await ChangeRequestAsync(new Command { Action = Action.Cancel, Request = number }, key, cancellation)
            : NoSuchRequest();

    public async Task<StoreResult<RequestInfo>> RedirectAsync(
        string request,
        string output,
        string? key = null,
        CancellationToken cancellation = default
    ) =>
        RequestNames.NumberOf(request) is { } number
            ? await ChangeRequestAsync(
                new Command
                {
                    Action = Action.Redirect,
                    Request = number,
                    Terms = new Terms { Output = output },
                },
                key,
                cancellation
            )
            : NoSuchRequest();

    private static Command With(Command command, RequestTerms terms)
    {
        command.Terms = Terms.Of(terms.Output ?? "", terms.Priority, terms.Sequence ?? "");
        return command;
    }

    private async Task<StoreResult<RequestInfo>> ChangeRequestAsync(
        Command command,
        string? key,
        CancellationToken cancellation
    ) => await WholeRequestAsync(await CallAsync(command, null, key, cancellation), cancellation);
}
