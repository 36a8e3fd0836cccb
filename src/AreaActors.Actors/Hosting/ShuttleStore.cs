using System.Text;
using AreaActors.Actors.Api;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Actors.Hosting;

/// <summary>The public calls, as messages to the machines.</summary>
internal sealed partial class ShuttleStore(IStoreNode node) : IShuttleStore
{
    private readonly Whereabouts whereabouts = new(node);

    public Layout Layout => node.Layout;

    public long NowMs => node.NowMs;

    private string Caller { get; init; } = "";

    public DateTimeOffset ToWallTime(long floorMs) => node.ToWallTime(floorMs);

    public long ToFloorMs(DateTimeOffset wallTime) => node.ToFloorMs(wallTime);

    public async Task<StoreResult<BagInfo>> StoreAsync(
        string bag,
        string flight,
        string input,
        DateTimeOffset? due = null,
        string? key = null,
        CancellationToken cancellation = default
    ) =>
        Bag(
            await CallAsync(
                new Command
                {
                    Action = Command.Types.Kind.Arrive,
                    Bag = bag,
                    Flight = flight,
                    Input = input,
                },
                due,
                key,
                cancellation
            )
        );

    public async Task<StoreResult<BagInfo>> RebookAsync(
        string bag,
        string flight,
        DateTimeOffset? due = null,
        string? key = null,
        CancellationToken cancellation = default
    ) =>
        Bag(
            await CallAsync(
                new Command
                {
                    Action = Command.Types.Kind.Rebook,
                    Bag = bag,
                    Flight = flight,
                },
                due,
                key,
                cancellation
            )
        );

    public Task<StoreResult<Cell>> BlockAsync(Cell cell, string? key = null, CancellationToken cancellation = default) =>
        SetBlockAsync(Command.Types.Kind.Block, cell, key, cancellation);

    public Task<StoreResult<Cell>> UnblockAsync(Cell cell, string? key = null, CancellationToken cancellation = default) =>
        SetBlockAsync(Command.Types.Kind.Unblock, cell, key, cancellation);

    public IAsyncEnumerable<StoreEvent> ReadEventsAsync(long after = 0, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(after);
        return node.ReadEventsAsync(after, cancellation);
    }

    private static StoreResult<BagInfo> Bag(StoreResult<Reply> answer) =>
        answer.Succeeded ? new(PublicForms.ToBag(answer.Value.Bag)) : new(answer.Refusal);

    private static StoreResult<RequestInfo> NoSuchRequest() =>
        new(new Refusal(RefusalKind.NotFound, "There is no such request. Their ids are R1, R2 and so on."));

    /// <summary>
    /// Text that could not reach the coordinator as it is: too long for a message, or changed by being stored as UTF-8.
    /// </summary>
    private static Refusal? Unfit(string name, string text) =>
        text.Length > MachineSettings.MaxIdLength
            ? new(RefusalKind.Invalid, $"The {name} is longer than {MachineSettings.MaxIdLength} characters.")
        : !Ascii.IsValid(text) && Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) != text
            ? new(RefusalKind.Invalid, $"The {name} is not valid Unicode.")
        : null;

    /// <summary>A blank id is left to the coordinator, which knows whether the call needs it.</summary>
    private static Refusal? Mangled(string name, string id) =>
        !string.IsNullOrWhiteSpace(id) && MangledIds.Explain(id) is { } damage
            ? new(RefusalKind.Invalid, $"The {name} '{id}' {damage}")
            : null;

    /// <summary>
    /// A bag may have been due before the floor's clock began. Such a time is as far below 0 as it is before that.
    /// </summary>
    private long SignedFloorMs(DateTimeOffset time) =>
        node.ToWallTime(0) is var start && time < start ? -node.ToFloorMs(start + (start - time)) : node.ToFloorMs(time);

    private BagInfo LookedUp(BagView bag) => PublicForms.ToBag(bag).WithTimes(bag, node.ToWallTime);

    private async Task<StoreResult<RequestInfo>> LookedUpAsync(RequestView request, CancellationToken cancellation)
    {
        var whole = await WholeRequestAsync(request, cancellation);
        return whole.Succeeded ? new(whole.Value.WithTimes(request, node.ToWallTime)) : whole;
    }

    private async Task<StoreResult<Cell>> SetBlockAsync(
        Command.Types.Kind action,
        Cell cell,
        string? key,
        CancellationToken cancellation
    ) => await ChangeCellsAsync(action, [cell], null, key, cancellation) is { Refusal: { } refusal } ? new(refusal) : new(cell);

    private Task<StoreResult<Reply>> CallAsync(
        Command command,
        DateTimeOffset? due,
        string? key,
        CancellationToken cancellation
    ) => CallSpans.ChangeAsync(command.Action, () => SendAsync(command, due, key, cancellation));

    private Task<StoreResult<Reply>> SendAsync(Command command, DateTimeOffset? due, string? key, CancellationToken cancellation)
    {
        var unfit = key is ""
            ? new Refusal(RefusalKind.Invalid, "The idempotency key is empty. Give one, or null for none.")
            : Unfit("idempotency key", key ?? "")
                ?? Unfit("bag id", command.Bag)
                ?? Unfit("flight", command.Flight)
                ?? Unfit("input", command.Input)
                ?? Unfit("area", command.Area)
                ?? Unfit("output", command.Output)
                ?? Unfit("sequence", command.Sequence)
                ?? Mangled("sequence", command.Sequence)
                ?? command
                    .Bags.Select(bag => Unfit("bag id", bag) ?? Mangled("bag", bag))
                    .FirstOrDefault(refusal => refusal is not null)
                ?? Unfit("reason", command.Reason)
                ?? Unfit("caller's name", Caller)
                ?? Mangled("bag", command.Bag)
                ?? Mangled("flight", command.Flight)
                ?? Mangled("input", command.Input);
        if (unfit is not null)
        {
            return Task.FromResult(new StoreResult<Reply>(unfit));
        }

        var call = new Call
        {
            Key = key ?? "",
            Command = command,
            By = Caller,
            Trace = StoreTraces.CurrentContext(),
        };
        if (due is { } time && node.IsRunning)
        {
            (command.DueMs, call.DueWallTicks) = (SignedFloorMs(time), time.UtcTicks);
        }

        return node.CallAsync(call, cancellation);
    }

    /// <summary>
    /// Adds the further pages of delivered bags. That list only grows, so the result is the request as it stood in the answer.
    /// </summary>
    private async Task<StoreResult<RequestInfo>> WholeRequestAsync(StoreResult<Reply> answer, CancellationToken cancellation) =>
        answer.Succeeded ? await WholeRequestAsync(answer.Value.Request, cancellation) : new(answer.Refusal);

    private async Task<StoreResult<RequestInfo>> WholeRequestAsync(RequestView request, CancellationToken cancellation)
    {
        var delivered = request.Delivered.ToList();
        while (delivered.Count < request.DeliveredCount)
        {
            var page = await node.AskCoordinatorAsync(
                new Query
                {
                    Topic = Query.Types.Kind.Request,
                    Request = request.Id,
                    Offset = delivered.Count,
                },
                cancellation
            );
            if (!page.Succeeded)
            {
                return new(page.Refusal);
            }

            delivered.AddRange(page.Value.Request.Delivered.Take(request.DeliveredCount - delivered.Count));
        }

        return new(PublicForms.ToRequest(request, delivered));
    }
}
