using AreaActors.Planning;

namespace AreaActors.Domain;

/// <summary>What an order asks for.</summary>
public enum FloorAction
{
    /// <summary>Drive straight, from rest to rest.</summary>
    Move,

    /// <summary>Take the bag at the head of an input's queue onto the grid.</summary>
    Load,

    /// <summary>Take the bag on an output off the grid.</summary>
    Unload,

    /// <summary>Refuse from now on whatever would touch the cell.</summary>
    Block,

    /// <summary>End a block.</summary>
    Unblock,
}

/// <summary>Something released to the floor. It is final.</summary>
/// <param name="Id">Counts from 1 in each area.</param>
/// <param name="Action">What to do.</param>
/// <param name="From">Where it happens, or where a move starts.</param>
/// <param name="To">Where a move ends; otherwise the same as <paramref name="From"/>.</param>
/// <param name="ReleasedMs">The floor's time when it was decided.</param>
public sealed record FloorOrder(long Id, FloorAction Action, Cell From, Cell To, long ReleasedMs)
{
    /// <summary>The bag, or empty for a block or an unblock.</summary>
    public string Bag { get; init; } = "";

    /// <summary>
    /// For a move, the id of its convoy's leader. A convoy's moves start together, and none outruns the one ahead.
    /// </summary>
    public long Convoy { get; init; }

    /// <summary>The input of a load, or the output of an unload.</summary>
    public string Port { get; init; } = "";

    /// <summary>The request that an unload serves: 7 stands for R7.</summary>
    public long Request { get; init; }
}
