using AreaActors.Planning;
using AreaActors.Planning.Plans;

namespace AreaActors.Domain.Protocol;

// The members added here follow from the journal. What belongs to the unreleased plan is in Areas/Drafts.
internal sealed partial class AreaBag
{
    public string Id => Facts.Id;

    /// <summary>For the planner, a bag that was due before the floor's clock began is due at 0.</summary>
    public long DueMs => Facts.HasDueMs ? Math.Max(0, Facts.DueMs) : AreaPlan.NoDue;

    /// <summary>Its number among the area's bags, by which the planner knows it.</summary>
    public int Shuttle { get; set; }

    /// <summary>The grid index of <see cref="X"/> and <see cref="Y"/>.</summary>
    public int Cell { get; set; }

    /// <summary>
    /// Its released order that is not over, or 0. A reference here would have the collector scan every bag that moves.
    /// </summary>
    public long OrderId { get; set; }

    public bool IsAtRest => OrderId == 0;

    /// <summary>Whether the coordinator has been told that it stands still for a correction, and counts on that.</summary>
    public bool IsStopped => Facts.Stop != 0 && ConfirmedStop == Facts.Stop;
}

internal sealed partial class OpenOrder
{
    /// <summary>Null for a block or an unblock.</summary>
    public AreaBag? Bag { get; set; }

    public Cell ContradictedOn => new(ContradictedX, ContradictedY);

    /// <summary>The cells on which its shuttle may be.</summary>
    public IEnumerable<Cell> CellsAhead => Order.Way.Skip(Passed);
}

internal sealed partial class SetBlock
{
    public IEnumerable<Cell> Cells => CellPairs.Read(X, Y, MoreCells);

    public bool IsCalled => Ticket != 0;

    public static SetBlock Of(IReadOnlyList<Cell> cells, bool blocked) =>
        new()
        {
            X = cells[0].X,
            Y = cells[0].Y,
            MoreCells = { CellPairs.AfterTheFirst(cells) },
            Blocked = blocked,
        };
}

internal sealed partial class Share
{
    /// <summary>As <see cref="After"/>: the request was made ahead and has not opened.</summary>
    public const long NotOpen = long.MaxValue;

    public bool IsFetch => Bag.Length > 0;

    /// <summary>Whether its bags may be brought nearer, but not yet unloaded.</summary>
    public bool IsEarly => After != 0;

    /// <summary>The order in which an area serves shares, its own and those from next door. The least goes first.</summary>
    public (bool IsEarly, long LessUrgent, bool IsFlight, long Request) Rank => (IsEarly, LessUrgent, !IsFetch, Request);

    /// <summary>Sorts higher priorities first, and after all of them the unopened requests by their opening.</summary>
    public long LessUrgent => After == NotOpen ? int.MaxValue + 2L + Terms.NotBeforeMs : -(long)Priority;

    public bool HasTerms => StoredTerms is not null || Output.Length + Sequence.Length > 0 || Priority != 0;

    /// <summary>
    /// Whether the share may have to wait for its turn or its opening time. If so, it is planned apart from every other share.
    /// </summary>
    public bool TakesTurns => Sequence.Length > 0 || StoredTerms is { HasNotBeforeMs: true };

    /// <summary>Whether a bag that is planned for one of the two shares may be unloaded for the other.</summary>
    public bool IsLike(Share other) =>
        Request == other.Request
        || (
            !IsFetch
            && !other.IsFetch
            && Flight == other.Flight
            && !TakesTurns
            && Terms.Equals(other.Terms)
        );

    /// <summary>Whether this bag of the share's flight may be unloaded for it.</summary>
    public bool Accepts(AreaBag bag) =>
        !bag.Facts.Removed && !bag.Facts.IsHeldFrom(StoredTerms) && (IsFetch ? bag.Id == Bag : !bag.Facts.Fetched);
}
