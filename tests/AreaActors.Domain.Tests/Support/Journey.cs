using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Protocol;
using Stage = AreaActors.Domain.Protocol.AreaBag.Types.Kind;

namespace AreaActors.Domain.Tests;

public enum Moment
{
    Queued,
    Loading,
    Crossing,
    Stored,
    InBuffer,
}

/// <summary>
/// Brings a store of two areas to the moment when one bag of flight F, which a request has asked for in full, is at some stage.
/// </summary>
internal static class Journey
{
    public static (string Bag, long Request) Reach(Store store, Moment moment)
    {
        var bags =
            moment == Moment.Crossing ? store.Arrive(8)
            : moment is Moment.Stored or Moment.InBuffer ? store.Fill(5)
            : store.Arrive(3);
        Func<AreaBag, bool> isThere = moment switch
        {
            Moment.Queued => bag => bag.Stage == Stage.Queued,
            Moment.Loading => bag => bag.Stage == Stage.Loading,
            Moment.Crossing => bag =>
                store
                    .Areas.SelectMany(area => area.State.Orders)
                    .Any(open => open.Order.Bag == bag.Id && store.IsCrossing(open.Order)),
            Moment.Stored => bag => bag is { Stage: Stage.Stored, IsAtRest: true },
            _ => bag =>
                bag is { Stage: Stage.Stored, Y: 1, X: > 1 } && store.TaskOf(bag) == BagTask.Unload && store.Leaves.Count > 0,
        };
        string? Found() => bags.FindLast(bag => store.Find(bag) is { } found && isThere(found));
        long? request = moment == Moment.InBuffer ? store.Request() : null;
        store.RunUntil(() => Found() is not null);
        var chosen = Found()!;
        return (chosen, request ?? store.Request());
    }
}
