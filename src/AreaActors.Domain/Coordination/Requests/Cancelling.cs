using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Requests;

/// <summary>
/// The call that cancels a request, or with a count shortens it. A share that a silent area may be unloading stays owed until
/// that area gives it back.
/// </summary>
internal sealed class Cancelling(Machine coordinator, Ledger ledger, Acceptance acceptance, Announcer announcer) : ILedgerCall
{
    public string? CheckForm(Command command) => CallChecks.Count(command.Count);

    public Reply? CheckState(Command command, bool hasAskedAreas) =>
        ledger.Requests.ContainsKey(command.Request) ? null : RequestViews.NoSuchRequest(command.Request);

    public List<string> FlightsToLock(Command command) =>
        ledger.Requests[command.Request] is { Debt: > 0 } request ? [request.Flight] : [];

    /// <summary>Only a cancel with a count can fail, since it must leave exactly that many.</summary>
    public string? WhyNotYet(Command command, TakingBack takingBack) =>
        command.HasCount
        && ledger.Requests[command.Request] is var request
        && takingBack.Pinned(request) > request.DebtIfOwed(command.Count)
            ? takingBack.Explain(request)
            : null;

    public Reply Apply(Call call, TakingBack takingBack)
    {
        var command = call.Command;
        var request = ledger.Requests[command.Request];
        var (wasCancelled, isFirstCancel) = (
            request.Cancelled,
            !(command.HasCount || request.Cancelled || request.CancelledLate)
        );
        Shorten(call, request, command.HasCount ? request.DebtIfOwed(command.Count) : takingBack.Pinned(request));
        if (request.Cancelled && !wasCancelled)
        {
            announcer.Announce(Topic.RequestCancelled, request, call.By);
        }

        takingBack.WithdrawExcess(request);
        if (isFirstCancel)
        {
            var unloadingIn = request.Unloading > 0 ? ledger.Flights[request.Flight].UnloadingIn : [];
            AskForTheRest(request, request.Shares.Select(share => share.Area).Union(unloadingIn.Order()));
        }

        return RequestViews.Page(request);
    }

    /// <summary>An area has given back part of a request. If the request is cancelled, that part is owed no more.</summary>
    public void Returned(LedgerRequest request)
    {
        if (request.Cancelled && request.Debt > request.Shared)
        {
            var cancel = new Command { Action = Action.Cancel, Request = request.Id };
            Shorten(new Call { Command = cancel }, request, request.Shared, followsUp: true);
        }
    }

    /// <summary>An unload has failed, so its bag is part of the area's share again.</summary>
    /// <param name="request">The request that the unload served.</param>
    /// <param name="area">Where it failed.</param>
    /// <param name="wasCancelled">Whether the request counted as cancelled before.</param>
    public void UnloadFailed(LedgerRequest request, int area, bool wasCancelled)
    {
        if (request.Cancelled && !wasCancelled)
        {
            announcer.Announce(Topic.RequestCancelled, request);
        }

        AskForTheRest(request, [area]);
    }

    /// <summary>Tells areas to unload nothing more for a cancelled request, even if an unload that they released fails.</summary>
    private void AskForTheRest(LedgerRequest request, IEnumerable<int> areas)
    {
        foreach (var area in request.Cancelled || request.CancelledLate ? areas : [])
        {
            coordinator.Tell(area, new Note { Cancel = request.Id });
        }
    }

    private void Shorten(Call cancel, LedgerRequest request, int debt, bool followsUp = false)
    {
        var freesItsBag = request.IsFetch && request.Debt > debt;
        acceptance.Accept(
            cancel,
            new Accepted
            {
                Owed = debt,
                Shortened = request.Id,
                Keeps = request.Owed - request.Debt + debt,
                FollowsUp = followsUp,
            }
        );
        if (freesItsBag)
        {
            acceptance.TellOwner(request.Bag);
        }
    }
}
