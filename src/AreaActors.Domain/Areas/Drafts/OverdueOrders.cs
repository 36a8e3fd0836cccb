using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Areas.Drafts;

/// <summary>
/// The open orders about which the floor has been silent for so long that the plan goes round them. After a restart, only the
/// orders that have an alarm are overdue, and the resends of the others are counted from 0.
/// </summary>
internal sealed class OverdueOrders
{
    private readonly Dictionary<long, int> resends = [];
    private readonly HashSet<long> overdue = [];

    public int Count => overdue.Count;

    public bool Contains(OpenOrder open) => Contains(open.Order.Id);

    public bool Contains(long order) => overdue.Count > 0 && overdue.Contains(order);

    /// <returns>How often the order has now been sent again.</returns>
    public int CountResend(long order) => resends[order] = resends.GetValueOrDefault(order) + 1;

    public int ResendsOf(long order) => resends.GetValueOrDefault(order);

    public void CountAfresh() => resends.Clear();

    public void Add(long order) => overdue.Add(order);

    /// <summary>Forgets an order that is over, and says whether it was overdue.</summary>
    public bool Remove(long order)
    {
        _ = resends.Count > 0 && resends.Remove(order);
        return overdue.Count > 0 && overdue.Remove(order);
    }
}
