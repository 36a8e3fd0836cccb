namespace AreaActors.Domain;

/// <summary>
/// The shuttles, as the store sees them. The emulator implements this, and so does a bridge to a real controller.
/// </summary>
public interface IFloor
{
    /// <summary>
    /// Takes orders that are journalled and safe to start at once. Returns quickly, and may be called for several areas at the
    /// same time. An order comes again until it is reported over: never carry one out twice, but repeat its latest report.
    /// </summary>
    /// <param name="release">The orders of one area.</param>
    /// <param name="listener">Where that area's reports go, now or later, from any thread.</param>
    void Release(FloorRelease release, IFloorListener listener);
}

/// <summary>Takes the floor's reports for one area.</summary>
public interface IFloorListener
{
    /// <summary>The floor's clock, in milliseconds. Reports are stamped with it.</summary>
    long NowMs { get; }

    /// <summary>Tells the area what happened. Reports may come late, twice, or out of order.</summary>
    /// <param name="reports">What happened to its orders.</param>
    void Report(IReadOnlyList<FloorReport> reports);
}

/// <summary>Orders of one area. A convoy is never split between two releases.</summary>
/// <param name="Area">The area's id.</param>
/// <param name="Orders">The orders, each convoy's leader first.</param>
/// <param name="SettledBelow">
/// The area's orders with lower ids are over and journalled: ignore them, and forget their reports.
/// </param>
public sealed record FloorRelease(string Area, IReadOnlyList<FloorOrder> Orders, long SettledBelow)
{
    /// <summary>
    /// Null, or the ids of all the area's orders that are not over, rising. It is given while an unreported order keeps
    /// <see cref="SettledBelow"/> from rising. An order that is not listed, and has a lower id than the last listed order, is
    /// settled too.
    /// </summary>
    public IReadOnlyList<long>? Open { get; init; }
}
