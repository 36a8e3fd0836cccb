using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Coordination.Shares;

/// <summary>Asks areas for the shares that they cannot serve, once bags elsewhere can stand in.</summary>
internal sealed class Recalls(Machine coordinator, Layout layout, Ledger ledger, Presence presence)
{
    // Shares that have been recalled since they were last given. Forgetting them costs one more recall.
    private readonly HashSet<(long Request, int Area)> recalled = [];

    public void Given(LedgerRequest request, int area) => recalled.Remove((request.Id, area));

    /// <param name="name">A flight of which some is cut off.</param>
    /// <param name="cutOff">The areas in which it is.</param>
    /// <param name="spare">Each area's bags of it that have not been asked for.</param>
    /// <param name="early">Its requests whose turn has not come. They must give their bags up too.</param>
    public void Send(string name, List<int> cutOff, SortedList<int, int> spare, IEnumerable<LedgerRequest> early)
    {
        var flight = ledger.Flights[name];
        var standIns = spare.Where(area => area.Value > 0 && !cutOff.Contains(area.Key)).Select(area => layout.DeckOf(area.Key)).ToHashSet();
        var areas = flight.AreasServing.Intersect(cutOff).Where(area => MayStandIn(flight, area, standIns)).Except(presence.Away).ToList();
        foreach (var area in areas)
        {
            recalled.RemoveWhere(share => ledger.Requests.GetValueOrDefault(share.Request) is not { Debt: > 0 });
            recalled.UnionWith(flight.Open.Select(request => (request.Id, area)));
            coordinator.Tell(area, new Note { Recall = name });
        }

        // This leaves the last resorts alone. An area cannot give back an unload under way, and would be asked for ever.
        foreach (var area in early.SelectMany(request => request.Shares).Select(share => share.Area).Except(presence.Away).ToList())
        {
            coordinator.Tell(area, new Note { RecallEarly = name });
        }
    }

    /// <summary>
    /// Whether one of an area's shares could be served from the spare bags on these decks. A share that the area has kept
    /// after a recall does not count: another would only send the shares that are bound to its deck round again.
    /// </summary>
    private bool MayStandIn(Flight flight, int area, HashSet<int> decks) =>
        decks.Contains(layout.DeckOf(area))
        || (
            ledger.Decks.FreeShares(flight, layout.DeckOf(area)).Any(free => free.Share.Area == area && !recalled.Contains((free.Request.Id, area)))
            && decks.Any(deck => ledger.Decks.LeftForFree(flight, deck) > 0)
        );
}
