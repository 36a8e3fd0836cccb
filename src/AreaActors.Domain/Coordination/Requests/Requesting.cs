using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Protocol;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Requests;

/// <summary>The call that asks for bags of a flight.</summary>
internal sealed class Requesting(Ledger ledger, CallChecks checks, Acceptance acceptance, Announcer announcer) : ILedgerCall
{
    public string? CheckForm(Command command) =>
        command.Terms.EvenIfHeld
            ? "Only a fetch may say evenIfHeld. Fetch each held bag by its id, or release it."
            : CallChecks.Id("flight", command.Flight) ?? CallChecks.Count(command.Count) ?? checks.SoundTerms(command.Terms);

    public Reply? CheckState(Command command, bool hasAskedAreas) => null;

    /// <summary>A request that is bound to a deck may need the bags that other requests have been given there.</summary>
    public List<string> FlightsToLock(Command command) =>
        ledger.Decks.BoundBy(command.Output) is { } deck
        && ledger.Flights.GetValueOrDefault(command.Flight) is { } flight
        && ledger.Decks.FreeShares(flight, deck).Any()
            ? [command.Flight]
            : [];

    public Reply Apply(Call call, TakingBack takingBack)
    {
        var command = call.Command;
        var flight = ledger.Flights.GetValueOrDefault(command.Flight);
        var spare = flight is null ? 0 : takingBack.SpareFor(flight, command.Output);
        acceptance.Accept(call, new Accepted { Owed = command.HasCount ? Math.Min(command.Count, spare) : spare });
        var request = ledger.Requests[ledger.LastRequest];
        announcer.Announce(Topic.RequestOpened, request);
        announcer.AnnounceIfDone(request);
        return RequestViews.Page(request);
    }
}
