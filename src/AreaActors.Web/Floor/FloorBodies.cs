using System.Text.Json.Serialization;
using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Web.Http;

namespace AreaActors.Web.Floor;

internal sealed record FloorClockAnswer(long NowMs, double Speed);

/// <summary>The orders that are released and not yet reported over.</summary>
/// <param name="NowMs">The floor's time, no earlier than any of the orders.</param>
/// <param name="Speed">How many times as fast as the wall's that clock runs.</param>
/// <param name="Cursor">Stands for this set of orders. Send it back to wait for a different one.</param>
/// <param name="Areas">The areas that have such orders.</param>
/// <param name="Away">The areas that did not answer.</param>
internal sealed record OrdersAnswer(
    long NowMs,
    double Speed,
    string Cursor,
    IReadOnlyList<AreaOrders> Areas,
    IReadOnlyList<string> Away
);

internal sealed record AreaOrders(string Area, long SettledBelow, IReadOnlyList<OrderBody> Orders)
{
    /// <summary>The orders above an id, for a floor that has had the others. Whatever is not listed here is over.</summary>
    public FloorRelease ToFloor(long after = 0) =>
        new(Area, [.. Orders.Where(order => order.Id > after).Select(order => order.ToFloor())], SettledBelow)
        {
            Open = [.. Orders.Select(order => order.Id)],
        };
}

internal sealed record OrderBody(
    long Id,
    FloorAction Action,
    int[] From,
    int[] To,
    long ReleasedMs,
    string? Bag = null,
    long? Convoy = null,
    string? Port = null,
    long? Request = null
)
{
    public static OrderBody Of(FloorOrder order) =>
        new(
            order.Id,
            order.Action,
            order.From.ToPair(),
            order.To.ToPair(),
            order.ReleasedMs,
            order.Bag.OrNull(),
            order.Convoy > 0 ? order.Convoy : null,
            order.Port.OrNull(),
            order.Request > 0 ? order.Request : null
        );

    public FloorOrder ToFloor() =>
        new(Id, Action, new Cell(From[0], From[1]), new Cell(To[0], To[1]), ReleasedMs)
        {
            Bag = Bag ?? "",
            Convoy = Convoy ?? 0,
            Port = Port ?? "",
            Request = Request ?? 0,
        };
}

internal sealed record ReportsBody(IReadOnlyList<ReportBody> Reports);

/// <summary>Every field is needed: a missing outcome must not pass for <c>finished</c>.</summary>
internal sealed record ReportBody(
    [property: JsonRequired] string Area,
    [property: JsonRequired] long Order,
    [property: JsonRequired] FloorOutcome Outcome,
    [property: JsonRequired] int[] Cell,
    [property: JsonRequired] long StartedMs,
    [property: JsonRequired] long TimeMs
)
{
    public static ReportBody Of(string area, FloorReport report) =>
        new(area, report.Order, report.Outcome, report.Cell.ToPair(), report.StartedMs, report.TimeMs);

    public FloorReport ToFloor() => new(Order, Outcome, new Cell(Cell[0], Cell[1]), StartedMs, TimeMs);
}
