using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>Which areas must confirm a call before it is answered, and what each is told.</summary>
internal sealed class Consulting(Layout layout, Ledger ledger, Presence presence, Corrections corrections)
{
    /// <summary>The flights from which the command may take something that an area has been asked for.</summary>
    public List<string> ContestedFlights(Command command) =>
        command.Action switch
        {
            Action.Fetch or Action.Rebook or Action.Remove => [ledger.Bags[command.Bag].Facts.Flight],
            Action.Sequence => [.. command.Bags.Select(bag => ledger.Bags[bag].Facts.Flight).Distinct()],
            Action.Request when MayNeedSharedBags(command) => [command.Flight],
            Action.Cancel when ledger.Requests[command.Request] is { Debt: > 0 } request => [request.Flight],
            Action.Redirect => [ledger.Requests[command.Request].Flight],
            _ => [],
        };

    /// <summary>
    /// The removed bag that the call brings back, if that has yet to be lifted, or was at this very instant. A trace could not show
    /// which came first.
    /// </summary>
    public LedgerBag? BagToLiftFirst(Command command, long nowMs) =>
        command.Action is Action.Arrive or Action.Adopt
        && ledger.Bags.GetValueOrDefault(command.Bag) is { Stage: BagStage.Removed } bag
        && (bag.AwaitsLift || bag.FinishedMs >= nowMs)
            ? bag
            : null;

    /// <param name="call">One that the rules allow.</param>
    /// <param name="ticket">The number that its wait will have.</param>
    /// <param name="flightsToHold">Its contested flights, unless they are held for it already.</param>
    /// <returns>An area with no note is away, and has been told the same before.</returns>
    public List<(int Area, Note? Note)> NotesFor(Call call, long ticket, List<string> flightsToHold)
    {
        var command = call.Command;
        return command.Action switch
        {
            Action.Block or Action.Unblock =>
            [
                .. command.Cells.GroupBy(cell => layout.AreaAt(cell.X), (area, cells) => (area, Block(call, ticket, cells))),
            ],
            Action.Pause or Action.Resume =>
            [
                .. layout.AreasNamed(command.Area).Select(area => (area, Pause(area, ticket, command.Action == Action.Pause))),
            ],
            Action.Relocate or Action.Adopt => [corrections.Begin(command, ticket)],
            _ =>
            [
                .. from flight in flightsToHold
                from area in ledger.Flights[flight].AreasServing
                where !presence.IsAway(area)
                select (area, Hold(command, ticket, flight)),
            ],
        };
    }

    /// <summary>A pause shows in the status from the moment that the areas are told, so it is announced then.</summary>
    public static Announcement? AnnouncementOf(Call call) =>
        call.Command.Action is Action.Pause or Action.Resume
            ? new Announcement
            {
                Topic = call.Command.Action == Action.Pause ? Topic.Paused : Topic.Resumed,
                Area = call.Command.Area,
                By = call.By,
            }
            : null;

    /// <summary>Whether a request is bound to a deck on which free requests have been given bags of its flight.</summary>
    private bool MayNeedSharedBags(Command request) =>
        ledger.Decks.BoundBy(request.Output) is { } deck
        && ledger.Flights.GetValueOrDefault(request.Flight) is { } flight
        && ledger.Decks.FreeShares(flight, deck).Any();

    private static Note? Hold(Command command, long ticket, string flight) =>
        new()
        {
            Hold = new Hold
            {
                Ticket = ticket,
                Flight = flight,
                Removing = command.Action == Action.Remove ? command.Bag : "",
            },
        };

    private static Note? Block(Call call, long ticket, IEnumerable<Cell> cells)
    {
        var block = SetBlock.Of([.. cells.Distinct()], blocked: call.Command.Action == Action.Block);
        (block.Ticket, block.By, block.Reason) = (ticket, call.By, call.Command.Reason);
        return new Note { SetBlock = block };
    }

    private Note? Pause(int area, long ticket, bool paused) =>
        presence.IsAway(area) && ledger.Paused.Contains(area) == paused
            ? null
            : new Note
            {
                SetPause = new SetPause { Ticket = ticket, Paused = paused },
            };
}
