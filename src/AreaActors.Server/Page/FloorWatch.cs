using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain.Protocol;
using AreaActors.Server.Floor;
using AreaActors.Server.Http;
using Microsoft.Extensions.Options;

namespace AreaActors.Server.Page;

/// <summary>Looks at the store on behalf of everyone who has the live page open.</summary>
internal sealed class FloorWatch
{
    private readonly IStoreNode node;
    private readonly AreaQueries queries;
    private readonly double speed;
    private readonly SharedAnswer<Overview> overview;
    private readonly SharedAnswer<AreaSighting?>[] sightings;

    public FloorWatch(IStoreNode node, AreaQueries queries, IOptions<ShuttleStoreOptions> options)
    {
        this.node = node;
        this.queries = queries;
        speed = options.Value.Speed;
        overview = new(TimeSpan.FromMilliseconds(500), SurveyAsync);
        sightings =
        [
            .. node.Layout.Areas.Select(
                (_, area) => new SharedAnswer<AreaSighting?>(TimeSpan.FromMilliseconds(150), () => SightAsync(area))
            ),
        ];
    }

    /// <summary>The page sets its clock by the answer, so the time is the present one even when the figures are shared.</summary>
    public async Task<Overview> GetOverviewAsync() => await overview.GetAsync() with { TimeMs = node.NowMs };

    /// <summary>The shuttles and open orders of those areas in a range that answer.</summary>
    public async Task<IReadOnlyList<AreaSighting>> GetSightingsAsync(Range areas) =>
        [.. (await Task.WhenAll(sightings[areas].Select(sighting => sighting.GetAsync()))).OfType<AreaSighting>()];

    private async Task<Overview> SurveyAsync()
    {
        var asked = node.AskCoordinatorAsync(new Query { Topic = Query.Types.Kind.Status });
        var owning = node.GetOwnersAsync();
        var areas = await Task.WhenAll(node.Layout.Areas.Select((_, area) => queries.TryAskAsync(area, Query.Types.Kind.Area)));
        var (reply, owners) = (await asked, await owning);
        var status = reply.OrRefuse().Status;
        return new Overview(
            node.NowMs,
            speed,
            status.Queued,
            status.Stored,
            status.Delivered,
            status.OpenRequests,
            areas.Sum(area => area?.Area.Steps ?? 0),
            [
                .. status.Open.Select(open => new OpenRequest(
                    $"R{open.Id}",
                    open.Flight.OrNull(),
                    open.Bag.OrNull(),
                    open.Owed,
                    open.DeliveredCount,
                    open.MadeMs
                )),
            ],
            [.. owners.Zip(areas, (owner, area) => Describe(owner, area?.Area))]
        );
    }

    private static AreaOverview Describe(AreaOwner owner, AreaView? area) =>
        area is null
            ? new(owner.Id, owner.Node, Away: true, 0, 0, [], [], [])
            : new(
                owner.Id,
                owner.Node,
                Away: false,
                area.Stored,
                area.Capacity,
                area.Queues.Select(queue => new InputQueue(queue.Input, queue.Length)),
                area.Blocked.Select(cell => new[] { cell.X, cell.Y }),
                area.Waiting
            );

    private async Task<AreaSighting?> SightAsync(int area)
    {
        // Orders first: the other way round, a move that ended between the two would put its shuttle back where it began.
        if (await queries.TryListOrdersAsync(area) is not { } orders)
        {
            return null;
        }

        var shuttles = await queries.TryListAsync(area, Query.Types.Kind.Shuttles, page =>
            page.Shuttles.Select(bag => new ShuttleSighting(bag.Id, bag.Flight, [bag.X, bag.Y]))
        );
        return shuttles is null ? null : new AreaSighting(node.Layout.Areas[area].Id, shuttles, orders);
    }
}
