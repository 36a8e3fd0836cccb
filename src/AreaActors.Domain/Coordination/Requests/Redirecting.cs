using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Requests;

/// <summary>The call that gives an open request another output, priority or opening time.</summary>
internal sealed class Redirecting(
    Layout layout,
    Ledger ledger,
    CallChecks checks,
    Acceptance acceptance,
    Announcer announcer,
    Fetching fetching,
    Turns turns
) : ILedgerCall
{
    public string? CheckForm(Command command) =>
        command.Terms is { Output: "", HasPriority: false, HasNotBeforeMs: false }
            ? "Nothing is given to change. Give \"output\", \"priority\" or \"notBefore\"."
            : checks.SoundTerms(command.Terms);

    public Reply? CheckState(Command command, bool hasAskedAreas) =>
        ledger.Requests.GetValueOrDefault(command.Request) switch
        {
            null => RequestViews.NoSuchRequest(command.Request),
            { Stage: not RequestView.Types.Kind.Open } => Reply.Refuse(
                Refusal.Conflict,
                $"R{command.Request} is not open any more."
            ),
            { IsFetch: true } fetch => fetching.CheckDeck(ledger.Bags[fetch.Bag], command.Output),
            var request => CheckDeck(request, command.Output),
        };

    public List<string> FlightsToLock(Command command) => [ledger.Requests[command.Request].Flight];

    public string? WhyNotYet(Command command, TakingBack takingBack)
    {
        var request = ledger.Requests[command.Request];
        return takingBack.Pinned(request) > 0 ? takingBack.Explain(request)
            : ledger.Flights[request.Flight].UnloadingIn.TrueForAll(takingBack.HasLocked) ? null
            : "An area has not said what it is unloading.";
    }

    public Reply Apply(Call call, TakingBack takingBack)
    {
        var request = ledger.Requests[call.Command.Request];
        acceptance.Accept(call);
        takingBack.WithdrawDownTo(request, request.IsAhead ? 0 : request.Debt);
        turns.Redirected(request, call.Command.Terms);
        announcer.Announce(Topic.RequestRedirected, request, call.By);
        return RequestViews.Page(request);
    }

    /// <summary>
    /// Refuses an output that would bind a flight's request to another deck. The request's debt was counted from the bags of one
    /// deck, or of all decks, and must be served from the same bags.
    /// </summary>
    private Reply? CheckDeck(LedgerRequest request, string output)
    {
        var bound = ledger.Decks.BoundBy(request.Output);
        return ledger.Decks.BoundBy(output) is not { } wanted || wanted == bound
            ? null
            : Reply.Refuse(
                Refusal.Conflict,
                $"R{request.Id} is owed bags of {(bound is { } deck ? $"deck {layout.Decks[deck].Id}" : "any deck")}, and output "
                    + $"{output} is on deck {layout.Decks[wanted].Id}. Cancel it, and make a new request with that output."
            );
    }
}
