using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;

namespace AreaActors.Domain.Areas.State;

/// <summary>What an area knows for certain: its bags, its released orders and its promises. Only events change it.</summary>
internal sealed partial class AreaState(AreaShape shape)
{
    private readonly Grid grid = shape.Grid;
    private readonly List<AreaBag?> byShuttle = [null];
    private readonly Stack<int> spareShuttles = new();
    private readonly Dictionary<string, List<AreaBag>> storedByFlight = [];

    // The ids of Orders, in the same order, so that a report finds its order without touching the others.
    private readonly List<long> orderIds = [];

    private static readonly Way NoWay = new();

    public AreaShape Shape => shape;

    public Dictionary<string, AreaBag> Bags { get; } = [];

    /// <summary>For each input, the bags whose load is not released.</summary>
    public List<AreaBag>[] Queues { get; } = [.. shape.Inputs.Select(_ => new List<AreaBag>())];

    /// <summary>The orders that are released and not over, by rising id.</summary>
    public List<OpenOrder> Orders { get; } = [];

    /// <summary>What is owed and not yet released for unloading, by rising request.</summary>
    public List<Share> Shares { get; } = [];

    public List<AreaLock> Locks { get; } = [];

    /// <summary>By output, the doors that the coordinator last gave. An output with none is left out.</summary>
    public Dictionary<string, Way> Ways { get; } = [];

    /// <summary>The checksum in the last <see cref="Joins"/> that the area told.</summary>
    public long ClosedCellsTold { get; private set; }

    public AreaHandOvers HandOvers { get; } = new(shape.Index);

    /// <summary>The cells that must not be used: blocked here, or not yet unblocked on the floor.</summary>
    public SortedDictionary<int, CellBlock> Blocks { get; } = [];

    /// <summary>For each cell, how many shuttles stand on it or may yet drive over it under a released order.</summary>
    public short[] Claims { get; } = new short[shape.Grid.Size];

    public AreaClearing Clearing { get; } = new();

    public RecentEndings Endings { get; } = new();

    public bool IsPaused { get; private set; }

    public Halt Halt { get; private set; }

    /// <summary>Ids up to this one may have been given out in entries that the journal has lost.</summary>
    public long OrdersSkippedTo { get; private set; }

    /// <summary>The bags that get no further order, because a person removes or relocates them.</summary>
    public List<AreaBag> Stopping { get; } = [];

    /// <summary>The cells on which a person has put a bag, until the coordinator accepts or refuses that correction.</summary>
    public List<KeepCell> KeptCells { get; } = [];

    /// <summary>The alarms that the area has raised and will itself call off.</summary>
    public List<Alarm> Alarms { get; } = [];

    /// <summary>How many of the shares are to be given back.</summary>
    public int CancelledShares { get; private set; }

    public int OnGrid { get; private set; }

    public long LastOrder { get; private set; }

    /// <summary>Every order with a lower id is over.</summary>
    public long SettledBelow => orderIds.Count > 0 ? orderIds[0] : LastOrder + 1;

    public long Steps { get; private set; }

    public long LastUnloadStartedMs { get; private set; } = long.MinValue;

    public AreaBag BagOn(int shuttle) => byShuttle[shuttle]!;

    /// <summary>The flight's bags that are loaded and not being unloaded, fetched ones included.</summary>
    public IReadOnlyList<AreaBag> StoredOf(string flight) =>
        storedByFlight.TryGetValue(flight, out var bags) ? bags : Array.Empty<AreaBag>();

    public bool IsLocked(string flight) => Locks.Count > 0 && Locks.Exists(locked => locked.Lock.Flight == flight);

    public Way WayTo(string output) => Ways.GetValueOrDefault(output, NoWay);

    public OpenOrder? FindOrder(long id) => orderIds.IndexOf(id) is >= 0 and var index ? Orders[index] : null;

    public Share? FindShare(long request) => Shares.Find(share => share.Request == request);

    public bool IsOutOfUse(Cell cell) => grid.Contains(cell) && Blocks.ContainsKey(grid.IndexOf(cell));

    public bool HasBlockOrderOn(Cell cell) => Orders.Exists(open => open.Order.Bag.Length == 0 && open.Order.From == cell);

    public AreaSnapshot Save()
    {
        var snapshot = new AreaSnapshot
        {
            Bags =
            {
                Queues
                    .SelectMany(queue => queue)
                    .Concat(
                        Bags.Values.Where(bag => bag.Stage != AreaBag.Types.Kind.Queued)
                            .OrderBy(bag => bag.Id, StringComparer.Ordinal)
                    )
                    .Select(bag => bag.Clone()),
            },
            Orders = { Orders.Select(open => open.Clone()) },
            Shares = { Shares.Select(share => share.Clone()) },
            Locks = { Locks.Select(locked => locked.Clone()) },
            Blocks = { Blocks.Values.Select(block => block.Clone()) },
            LastOrder = LastOrder,
            Steps = Steps,
            LastUnloadStartedMs = LastUnloadStartedMs,
            Paused = IsPaused,
            Halt = Halt,
            OrdersSkippedTo = OrdersSkippedTo,
            KeptCells = { KeptCells },
            Alarms = { Alarms },
            Ways = { Ways.Values.OrderBy(way => way.Output, StringComparer.Ordinal) },
            ClosedCellsTold = ClosedCellsTold,
        };
        HandOvers.SaveTo(snapshot);
        Clearing.SaveTo(snapshot);
        Endings.SaveTo(snapshot.Endings);
        return snapshot;
    }

    public void Restore(AreaSnapshot saved)
    {
        var snapshot = saved.Clone();
        (LastOrder, Steps, LastUnloadStartedMs) = (snapshot.LastOrder, snapshot.Steps, snapshot.LastUnloadStartedMs);
        Orders.AddRange(snapshot.Orders);
        orderIds.AddRange(Orders.Select(open => open.Order.Id));
        Shares.AddRange(snapshot.Shares);
        Locks.AddRange(snapshot.Locks);
        (IsPaused, Halt, OrdersSkippedTo) = (snapshot.Paused, snapshot.Halt, snapshot.OrdersSkippedTo);
        ClosedCellsTold = snapshot.ClosedCellsTold;
        snapshot.Ways.ToList().ForEach(way => Ways[way.Output] = way);
        KeptCells.AddRange(snapshot.KeptCells);
        Alarms.AddRange(snapshot.Alarms);
        HandOvers.RestoreFrom(snapshot);
        Clearing.RestoreFrom(snapshot);
        Endings.RestoreFrom(snapshot.Endings);
        CancelledShares = Shares.Count(share => share.Cancelled);
        foreach (var block in snapshot.Blocks)
        {
            Blocks[grid.IndexOf(new Cell(block.X, block.Y))] = block;
        }

        foreach (var bag in snapshot.Bags)
        {
            Add(bag);
        }

        foreach (var open in Orders.Where(open => open.Order.Bag.Length > 0))
        {
            open.Bag = Bags[open.Order.Bag];
            open.Bag.OrderId = open.Order.Id;
            Claim(open.Order, 1, open.Order.Steps, +1);
            Claim(open.Order, 0, open.Passed - 1, -1);
        }
    }

    private void Add(AreaBag bag)
    {
        if (!spareShuttles.TryPop(out var shuttle))
        {
            shuttle = byShuttle.Count;
            byShuttle.Add(null);
        }

        (bag.Shuttle, byShuttle[shuttle]) = (shuttle, bag);
        Bags.Add(bag.Id, bag);
        NoteIfStopping(bag);
        if (bag.Stage == AreaBag.Types.Kind.Queued)
        {
            QueueOf(bag).Add(bag);
            return;
        }

        OnGrid++;
        Place(bag, new Cell(bag.X, bag.Y));
        Claims[bag.Cell]++;
        Index(bag);
    }

    private void Remove(AreaBag bag)
    {
        Unindex(bag);
        Bags.Remove(bag.Id);
        ForgetStopping(bag);
        byShuttle[bag.Shuttle] = null;
        spareShuttles.Push(bag.Shuttle);
        if (bag.Stage == AreaBag.Types.Kind.Queued)
        {
            Dequeue(bag);
            return;
        }

        Claims[bag.Cell]--;
        OnGrid--;
    }

    private void ForgetStopping(AreaBag bag)
    {
        if (bag.Facts.Stop != 0)
        {
            Stopping.RemoveAt(Stopping.FindIndex(other => other.Id == bag.Id));
        }
    }

    private void NoteIfStopping(AreaBag bag)
    {
        if (bag.Facts.Stop != 0)
        {
            Stopping.Add(bag);
        }
    }

    private void Place(AreaBag bag, Cell cell) => (bag.X, bag.Y, bag.Cell) = (cell.X, cell.Y, grid.IndexOf(cell));

    private void SetStage(AreaBag bag, AreaBag.Types.Kind stage)
    {
        Unindex(bag);
        bag.Stage = stage;
        Index(bag);
    }

    private void Index(AreaBag bag)
    {
        if (bag.Stage == AreaBag.Types.Kind.Stored)
        {
            if (!storedByFlight.TryGetValue(bag.Facts.Flight, out var bags))
            {
                storedByFlight[bag.Facts.Flight] = bags = [];
            }

            bags.Add(bag);
        }
    }

    private void Unindex(AreaBag bag)
    {
        if (bag.Stage == AreaBag.Types.Kind.Stored)
        {
            var bags = storedByFlight[bag.Facts.Flight];
            bags.RemoveAt(bags.FindIndex(other => ReferenceEquals(other, bag)));
            if (bags.Count == 0)
            {
                storedByFlight.Remove(bag.Facts.Flight);
            }
        }
    }

    /// <summary>Changes the claims on a run of an order's cells, counted in steps from its first.</summary>
    private void Claim(Order order, int firstStep, int lastStep, int change)
    {
        for (var step = firstStep; step <= lastStep; step++)
        {
            Claims[grid.IndexOf(order.From.Toward(order.To, step))] += (short)change;
        }
    }

    private void Dequeue(AreaBag bag) => QueueOf(bag).RemoveAll(other => ReferenceEquals(other, bag));

    private List<AreaBag> QueueOf(AreaBag bag)
    {
        var input = 0;
        while (shape.Inputs[input].Id != bag.Facts.Input)
        {
            input++;
        }

        return Queues[input];
    }
}
