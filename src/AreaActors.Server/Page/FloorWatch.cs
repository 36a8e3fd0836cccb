using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain;
using AreaActors.Domain.Protocol;
using AreaActors.Server.Floor;
using AreaActors.Server.Http;
using AreaActors.Server.Routes;
using AreaActors.Simulation.Floor;
using AreaActors.Web.Http;
using Microsoft.Extensions.Options;

namespace AreaActors.Server.Page;

/// <summary>Looks at the store on behalf of everyone who has the live page open.</summary>
internal sealed class FloorWatch
{
    /// <summary>A store with more alarms than this shows its oldest.</summary>
    private const int MostAlarms = 1000;

    private readonly IShuttleStore store;
    private readonly IStoreNode node;
    private readonly AreaQueries queries;
    private readonly double speed;
    private readonly bool isEmulated;
    private readonly SharedAnswer<Overview> overview;
    private readonly SharedAnswer<AreaSighting?>[] sightings;

    public FloorWatch(
        IShuttleStore store,
        IStoreNode node,
        AreaQueries queries,
        IOptions<ShuttleStoreOptions> options,
        IFloor floor
    )
    {
        this.store = store;
        this.node = node;
        this.queries = queries;
        speed = options.Value.Speed;
        isEmulated = floor is RealTimeFloor;
        overview = new(TimeSpan.FromMilliseconds(500), SurveyAsync);
        sightings =
        [
            .. node.Layout.Areas.Select(
                (_, area) => new SharedAnswer<AreaSighting?>(TimeSpan.FromMilliseconds(150), () => SightAsync(area))
            ),
        ];
    }

    /// <summary>The page sets its clock by the answer, so the time is the present one even when the figures are shared.</summary>
    public async Task<Overview> GetOverviewAsync()
    {
        var shared = await overview.GetAsync();
        var nowMs = node.NowMs;
        return shared with { TimeMs = nowMs, WallTime = node.ToWallTime(nowMs) };
    }

    /// <summary>The shuttles and open orders of those areas in a range that answer.</summary>
    public async Task<IReadOnlyList<AreaSighting>> GetSightingsAsync(Range areas) =>
        [.. (await Task.WhenAll(sightings[areas].Select(sighting => sighting.GetAsync()))).OfType<AreaSighting>()];

    private async Task<Overview> SurveyAsync()
    {
        var asked = node.AskCoordinatorAsync(new Query { Topic = Query.Types.Kind.Status });
        var waits = node.AskCoordinatorAsync(new Query { Topic = Query.Types.Kind.Waits });
        var held = node.AskCoordinatorAsync(new Query { Topic = Query.Types.Kind.Bags, Held = true });
        var blocks = store.ListBlockedCellsAsync();
        var owning = node.GetOwnersAsync();
        var areas = await Task.WhenAll(node.Layout.Areas.Select((_, area) => queries.TryAskAsync(area, Query.Types.Kind.Area)));
        var (reply, owners) = (await asked, await owning);
        var status = reply.OrRefuse().Status;
        return new Overview(
            node.NowMs,
            node.ToWallTime(node.NowMs),
            speed,
            isEmulated,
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
                    open.OpensMs,
                    open.Output.OrNull(),
                    open.Priority,
                    open.Sequence.OrNull()
                )),
            ],
            [.. owners.Select((owner, area) => Describe(owner, status.PausedAreas.Contains(area), areas[area]?.Area))],
            await ListAlarmsAsync(),
            (await blocks)
                .OrRefuse()
                .Items.Select(block => new BlockedCellAnswer(block.Cell.ToPair(), block.Since, block.By, block.Reason)),
            (await held).OrRefuse().Shuttles.Select(bag => new HeldBag(bag.Id, bag.Hold.By.OrNull(), bag.Hold.Reason.OrNull())),
            (await waits).OrRefuse().Status.Waiting,
            status.DrainingDecks.Select(deck => node.Layout.Decks[deck].Id)
        );
    }

    private async Task<List<AlarmAnswer>> ListAlarmsAsync()
    {
        var alarms = new List<AlarmAnswer>();
        string? cursor = null;
        do
        {
            var page = (await store.ListAlarmsAsync(cursor)).OrRefuse();
            alarms.AddRange(page.Items.Select(AlarmAnswer.Of));
            cursor = page.Next;
        } while (cursor is not null && alarms.Count < MostAlarms);
        return alarms;
    }

    private static AreaOverview Describe(AreaOwner owner, bool isPaused, AreaView? area) =>
        area is null
            ? new(owner.Id, owner.Node, Away: true, isPaused, 0, 0, [], [], [], [])
            : new(
                owner.Id,
                owner.Node,
                Away: false,
                isPaused,
                area.Stored,
                area.Capacity,
                area.Queues.Select(queue => new InputQueue(queue.Input, queue.Length)),
                area.Blocked.Select(cell => new[] { cell.X, cell.Y }),
                area.Cleared.Select(cell => new[] { cell.X, cell.Y }),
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
