using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Simulation.Faults;

/// <summary>
/// Follows the areas' journals to check that each bag and each cell has one owner, and that only the owner gives orders for it.
/// </summary>
internal sealed class OwnerAudit(Layout layout)
{
    private readonly Dictionary<string, int> areaByBag = [];
    private readonly Dictionary<Cell, long> handOverByLentCell = [];
    private readonly Dictionary<long, Cell> lentCellByHandOver = [];

    public IEnumerable<Cell> CellsLentTo(IReadOnlySet<int> senders) =>
        lentCellByHandOver.Where(lent => senders.Contains((int)(lent.Key >> HandOver.SenderShift))).Select(lent => lent.Value);

    public HashSet<int> Paused { get; } = [];

    /// <summary>The coordinator's word takes a stopped bag from its area, however late that hears of it.</summary>
    public void Lifted(int area, Lift lift)
    {
        CheckHas(area, lift.Id);
        areaByBag.Remove(lift.Id);
    }

    public void Stored(int area, Event happened)
    {
        var (heard, told) = (happened.Heard?.Note, happened.Told?.Note);
        if ((heard?.Enqueue ?? heard?.Admit?.Bag ?? heard?.PutDown?.Bag)?.Id is { } taken && !areaByBag.TryAdd(taken, area))
        {
            throw new BrokenPromiseException($"Area {NameOf(area)} took bag {taken}, which area {NameOf(areaByBag[taken])} has.");
        }

        if ((told?.Crossed?.Bag ?? told?.Delivered?.Bag) is { } given)
        {
            CheckHas(area, given);
            areaByBag.Remove(given);
        }

        if (heard?.SetPause is { } pause)
        {
            _ = pause.Paused ? Paused.Add(area) : Paused.Remove(area);
        }

        if (told?.RoomReady is { } room)
        {
            Lend(area, new Cell(room.X, room.Y), room.Id);
        }

        if ((heard?.Admit?.Id ?? heard?.DropRoom?.Id) is { } ended && lentCellByHandOver.Remove(ended, out var cell))
        {
            handOverByLentCell.Remove(cell);
        }

        if (happened.Released is { Bag.Length: > 0 } order)
        {
            CheckOrder(area, order);
        }
    }

    private void Lend(int area, Cell cell, long handOver)
    {
        lentCellByHandOver[handOver] = cell;
        if (!handOverByLentCell.TryAdd(cell, handOver))
        {
            throw new BrokenPromiseException($"Area {NameOf(area)} promised {cell} to two hand-overs.");
        }
    }

    private void CheckOrder(int area, Order order)
    {
        CheckHas(area, order.Bag);
        if (Paused.Contains(area))
        {
            throw new BrokenPromiseException($"Area {NameOf(area)} gave bag {order.Bag} an order while it was paused.");
        }

        for (var step = 0; step <= order.Steps; step++)
        {
            var cell = order.From.Toward(order.To, step);
            var owner = handOverByLentCell.TryGetValue(cell, out var handOver)
                ? (int)(handOver >> HandOver.SenderShift)
                : layout.AreaAt(cell.X);
            if (owner != area)
            {
                throw new BrokenPromiseException(
                    $"Area {NameOf(area)} sent bag {order.Bag} over {cell}, which is in the hands of area {NameOf(owner)}."
                );
            }
        }
    }

    private void CheckHas(int area, string bag)
    {
        if (areaByBag.GetValueOrDefault(bag, -1) != area)
        {
            throw new BrokenPromiseException($"Area {NameOf(area)} acted on bag {bag}, which it does not have.");
        }
    }

    private string NameOf(int area) => layout.Areas[area].Id;
}
