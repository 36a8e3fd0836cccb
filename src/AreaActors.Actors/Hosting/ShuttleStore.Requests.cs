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

        return CallOnRequestAsync(With(command, terms), key, cancellation);
    }

    public Task<StoreResult<RequestInfo>> FetchWithAsync(
        string bag,
        RequestTerms terms,
        string? key = null,
        CancellationToken cancellation = default
    ) => CallOnRequestAsync(With(new Command { Action = Action.Fetch, Bag = bag }, terms), key, cancellation);

    public async Task<StoreResult<RequestInfo>> CancelAsync(
        string request,
        string? key = null,
        CancellationToken cancellation = default
    ) =>
        RequestNames.NumberOf(request) is { } number
            ? await CallOnRequestAsync(new Command { Action = Action.Cancel, Request = number }, key, cancellation)
            : NoSuchRequest();

    public Task<StoreResult<RequestInfo>> RedirectAsync(
        string request,
        string output,
        string? key = null,
        CancellationToken cancellation = default
    ) => ChangeRequestAsync(request, new TermsChange { Output = output }, key, cancellation);

    public async Task<StoreResult<RequestInfo>> ChangeRequestAsync(
        string request,
        TermsChange change,
        string? key = null,
        CancellationToken cancellation = default
    ) =>
        RequestNames.NumberOf(request) is { } number
            ? await CallOnRequestAsync(With(new Command { Action = Action.Redirect, Request = number }, change), key, cancellation)
            : NoSuchRequest();

    private Command With(Command command, RequestTerms terms)
    {
        var given = Terms.Given(terms.Output ?? "", terms.Priority == 0 ? null : terms.Priority, terms.Sequence ?? "");
        command.Terms = Opening(given.WithEvenIfHeld(terms.EvenIfHeld), terms.NotBefore);
        return command;
    }

    private Command With(Command command, TermsChange change, string sequence = "")
    {
        command.Terms = Opening(Terms.Given(change.Output ?? "", change.Priority, sequence), change.NotBefore);
        return command;
    }

    /// <summary>A node that is not running has no clock yet. The call then gets a time that the coordinator would refuse.</summary>
    private Terms Opening(Terms terms, DateTimeOffset? notBefore)
    {
        if (notBefore is { } time)
        {
            (terms.NotBeforeMs, terms.NotBeforeWallTicks) = (node.IsRunning ? node.ToFloorMs(time) : long.MaxValue, time.UtcTicks);
        }

        return terms;
    }

    private async Task<StoreResult<RequestInfo>> CallOnRequestAsync(
        Command command,
        string? key,
        CancellationToken cancellation
    ) => await WholeRequestAsync(await CallAsync(command, null, key, cancellation), cancellation);
}
