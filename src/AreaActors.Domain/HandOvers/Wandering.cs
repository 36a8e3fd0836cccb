using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.HandOvers;

/// <summary>
/// Ends journeys that lead nowhere by single hand-overs, since pushes could send a bag round for ever. A joint plan may still
/// find a way. The counts are not journalled: a restart only allows more tries.
/// </summary>
internal sealed class Wandering(Layout layout)
{
    /// <summary>A bag also turns back on its way round a block, so a few may do it before the first of them leaves.</summary>
    private const int MostTurnBacks = 4;

    private readonly Dictionary<string, Journey> byBag = [];

    // How often a request's bags found no place on their way, or were pushed back to make one, since it last got one.
    private readonly Dictionary<long, int> setbacksByRequest = [];

    // The same for all the requests that use one border toward one output, since any bag last left.
    private readonly Dictionary<Way, int> setbacksByWay = [];

    // How many bags that took a way were sent straight back, since any bag last left.
    private readonly Dictionary<Way, int> turnBacksByWay = [];

    /// <summary>Ways may have opened, so every bag may try them all again.</summary>
    public void Forget()
    {
        byBag.Clear();
        setbacksByRequest.Clear();
        setbacksByWay.Clear();
        turnBacksByWay.Clear();
    }

    /// <summary>Silence and long waits close no cell. They can end with any move, so a bag that goes round would end them for ever.</summary>
    public void AlarmEnded(Alarm alarm)
    {
        if (alarm.Cause is not (Alarm.Types.Kind.SilentController or Alarm.Types.Kind.LongWait))
        {
            Forget();
        }
    }

    /// <summary>The bag has left, or a person has moved it.</summary>
    public void Forget(string bag)
    {
        setbacksByWay.Clear();
        turnBacksByWay.Clear();
        if (byBag.Count > 0 && byBag.Remove(bag, out var journey))
        {
            setbacksByRequest.Remove(journey.Request);
        }
    }

    public void Crossed(HandOver terms, int receiver, string bag)
    {
        var (journey, direction) = (byBag.GetValueOrDefault(bag), receiver - terms.Sender);
        if (journey.Direction == -direction && (LeadsOn(terms) || terms.IsRescue))
        {
            turnBacksByWay[journey.Way] = turnBacksByWay.GetValueOrDefault(journey.Way) + 1;
        }

        if (LeadsOn(terms))
        {
            byBag[bag] = new Journey(journey.Transits + 1, terms.Request, direction, WayOf(terms));
        }
        else if (terms.Reason is HandOverReason.Overflow or HandOverReason.Onward)
        {
            // A push may send another bag across in place of the one that has no place.
            var (_, request, _, way) = journey.Direction == -direction ? journey : byBag.GetValueOrDefault(terms.Bag);
            if (request > 0)
            {
                setbacksByRequest[request] = setbacksByRequest.GetValueOrDefault(request) + 1;
                setbacksByWay[way] = setbacksByWay.GetValueOrDefault(way) + 1;
            }
        }
    }

    /// <summary>
    /// Whether the bag has gone twice the length of its deck. A request and a way have limits too, or each bag and each
    /// request would try the same dead end in turn. Before its turn a request stops at the first setback, as it loses little.
    /// </summary>
    public bool IsHopeless(HandOver terms)
    {
        var (first, last) = layout.AreasOfDeck(layout.DeckOf(terms.Sender));
        var most = 2 * (last - first + 1);
        var mostSetbacks = terms.IsEarly ? 1 : 2 * most;
        return LeadsOn(terms)
            && (
                byBag.GetValueOrDefault(terms.Bag).Transits >= most
                || setbacksByRequest.GetValueOrDefault(terms.Request) >= mostSetbacks
                || setbacksByWay.GetValueOrDefault(WayOf(terms)) >= 2 * most
                || turnBacksByWay.GetValueOrDefault(WayOf(terms)) >= MostTurnBacks
            );
    }

    private static bool LeadsOn(HandOver terms) => terms.Reason is HandOverReason.Transit or HandOverReason.Delivery;

    private static Way WayOf(HandOver terms) => new(terms.Sender, terms.Heading, terms.Output);

    /// <summary>One border, crossed toward one output or toward any.</summary>
    private readonly record struct Way(int Sender, Side Heading, string Output);

    private readonly record struct Journey(int Transits, long Request, int Direction, Way Way);
}
