using AreaActors.Planning;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.Protocol;

/// <summary>What the unreleased plan has in store for a bag.</summary>
internal enum Fate
{
    Stay,
    Unload,
    Cross,
}

// The members added here are derived or belong to the unreleased plan, and are never stored.
internal sealed partial class AreaBag
{
    public string Id => Facts.Id;

    public long DueMs => Facts.HasDueMs ? Facts.DueMs : AreaPlan.NoDue;

    /// <summary>Its number on the planner's board.</summary>
    public int Shuttle { get; set; }

    /// <summary>The grid index of <see cref="X"/> and <see cref="Y"/>.</summary>
    public int Cell { get; set; }

    /// <summary>
    /// Its released order that is not over, or 0. A reference here would have the collector scan every bag that moves.
    /// </summary>
    public long OrderId { get; set; }

    public bool IsAtRest => OrderId == 0;

    public Fate Fate { get; set; }

    public bool IsLoadPlanned { get; set; }

    /// <summary>Whether the strategy has had its say on which area should store it.</summary>
    public bool IsSideChosen { get; set; }

    /// <summary>How many of its orders in a row the floor has refused for no known reason.</summary>
    public int Refusals { get; set; }
}

internal sealed partial class OpenOrder
{
    /// <summary>Null for a block or an unblock.</summary>
    public AreaBag? Bag { get; set; }

    public Cell ContradictedOn => new(ContradictedX, ContradictedY);

    /// <summary>How often this owner has sent it again.</summary>
    public int Resends { get; set; }

    /// <summary>The floor has been silent for so long that the plan goes round it.</summary>
    public bool IsOverdue { get; set; }

    /// <summary>The cells on which its shuttle may be.</summary>
    public IEnumerable<Cell> CellsAhead => Order.Way.Skip(Passed);
}

internal sealed partial class SetBlock
{
    public Cell Cell => new(X, Y);

    public bool IsCalled => Ticket != 0;
}

internal sealed partial class AreaHandOver
{
    public long Id => Terms.Id;

    public bool IsReady => X != 0;

    public Cell Room => new(X, Y);

    /// <summary>For the sender: whether the crossing is planned or released.</summary>
    public bool IsUsed { get; set; }

    /// <summary>For the sender: when it stops waiting, or 0 if that is not yet set.</summary>
    public long GiveUpMs { get; set; }
}

internal sealed partial class HandOver
{
    public const int SenderShift = 40;

    /// <summary>In place of a row's steps: the bag cannot get there.</summary>
    public const int NoWay = -1;

    /// <summary>The same, but a bag that came back in on that row could reach an output.</summary>
    public const int WayBack = -2;

    public int Sender => (int)(Id >> SenderShift);

    public bool IsRescue => Purpose is Types.Reason.Rescue or Types.Reason.Transit;

    /// <summary>The way that the bag goes, once only one side is left in the terms.</summary>
    public Side Heading => LeftSteps.Count > 0 ? Side.Left : Side.Right;
}

internal sealed partial class Share
{
    public bool IsFetch => Bag.Length > 0;
}
