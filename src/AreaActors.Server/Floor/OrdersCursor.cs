using System.Security.Cryptography;
using System.Text;
using AreaActors.Domain.Protocol;
using AreaActors.Web.Floor;

namespace AreaActors.Server.Floor;

/// <summary>
/// What a controller has been given: a digest of the open orders, and the newest order of all. The controller hands it back with
/// its next poll, so a store whose journal has lost that order finds out before it gives out another.
/// </summary>
/// <param name="Digest">Changes when the open orders do.</param>
/// <param name="Area">A digest of the id of the newest order's area, which unlike the id is safe in a URL.</param>
/// <param name="Order">That order's id, or 0 if the controller has had none.</param>
/// <param name="ReleasedMs">When it was released.</param>
internal sealed record OrdersCursor(string Digest, string Area, long Order, long ReleasedMs)
{
    /// <summary>Text that is no cursor stands for a controller that has been given nothing.</summary>
    public static OrdersCursor Parse(string? text) =>
        text?.Split('.') is [var digest, var area, var order, var released]
        && long.TryParse(order, out var id)
        && long.TryParse(released, out var releasedMs)
            ? new(digest, area, id, releasedMs)
            : new("", "", 0, 0);

    /// <summary>The question for one area. The area takes it as a sign of life from the floor.</summary>
    public Query QueryFor(string area) =>
        new() { ByController = true, Seen = IsOf(area) ? new Order { Id = Order, ReleasedMs = ReleasedMs } : null };

    /// <summary>The cursor of an answer. It keeps its newest order for as long as that order's area has not answered.</summary>
    public OrdersCursor After(IReadOnlyList<AreaOrders> areas, IReadOnlyList<string> away)
    {
        var ids = areas.Select(area => $"{area.Area}\n{string.Join(',', area.Orders.Select(order => order.Id))}");
        var next = this with { Digest = DigestOf(string.Join('\n', ids), bytes: 12) };
        return areas.MaxBy(area => area.Orders[^1].ReleasedMs) is { Orders: [.., var newest] } latest
            && newest.ReleasedMs >= ReleasedMs
            && !away.Any(IsOf)
            ? new(next.Digest, DigestOf(latest.Area, bytes: 8), newest.Id, newest.ReleasedMs)
            : next;
    }

    public override string ToString() => $"{Digest}.{Area}.{Order}.{ReleasedMs}";

    private static string DigestOf(string text, int bytes) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, bytes);

    private bool IsOf(string area) => Order > 0 && Area == DigestOf(area, bytes: 8);
}
