using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using AreaActors.Simulation.Floor;

namespace AreaActors.Simulation.Faults;

/// <summary>Draws the faults that never heal, makes them happen, and remembers what they broke.</summary>
internal sealed class LastingFaults
{
    private const double ShareOfRuns = 0.4;

    private readonly FaultDice dice;
    private readonly World world;
    private readonly List<long> deathsAtMs = [];
    private readonly List<(long FromMs, Func<FloorOrder, bool> Picks)> silences = [];

    /// <param name="world">Where they happen.</param>
    /// <param name="dice">The run's.</param>
    /// <param name="kinds">At least one of the lasting ones among these is drawn, if there are any.</param>
    public LastingFaults(World world, FaultDice dice, IReadOnlyList<FaultKind> kinds)
    {
        (this.world, this.dice) = (world, dice);
        var allowed = kinds.Intersect(FaultKinds.Lasting).ToList();
        var sure = allowed.Count > 0 ? allowed[dice.Random.Next(allowed.Count)] : default;
        Drawn = allowed.FindAll(kind => kind == sure || dice.Random.Chance(ShareOfRuns));
    }

    public IReadOnlyList<FaultKind> Drawn { get; }

    /// <summary>The bags whose shuttles never start again.</summary>
    public HashSet<string> DeadShuttles { get; } = [];

    /// <summary>Each with whether the floor carried it out.</summary>
    public List<(FloorOrder Order, bool IsCarriedOut)> Unreported { get; } = [];

    public HashSet<int> AwayAreas { get; } = [];

    public void Schedule(FaultyEngine engine)
    {
        foreach (var kind in Drawn)
        {
            for (
                var left =
                    kind == FaultKind.BlockedForGood ? dice.Random.Next(1, 3 + (world.Layout.Capacity / 12))
                    : dice.Random.Chance(0.8) ? 1
                    : 2;
                left > 0;
                left--
            )
            {
                var atMs = (long)(dice.HealAtMs * Math.Pow(dice.Random.NextDouble(), 1.5));
                var area = dice.Random.Next(world.Layout.Areas.Count);
                if (dice.Permits(kind, left))
                {
                    Schedule(engine, kind, atMs, area);
                }
            }
        }
    }

    public bool HasLeftUnreported(string bag) =>
        Unreported.Exists(silent =>
            silent is { Order.Action: FloorAction.Unload, IsCarriedOut: true } && silent.Order.Bag == bag
        );

    /// <summary>A person's word has ended an order, which is then no longer in doubt.</summary>
    public void Withdrawn(int area, long order) =>
        Unreported.RemoveAll(silent => silent.Order.Id == order && world.Layout.AreaAt(silent.Order.From.X) == area);

    /// <summary>What a lasting fault does to an order, or null.</summary>
    /// <param name="order">One that has just reached the floor.</param>
    /// <param name="isInHand">Whether a person has a bag. It then never leaves unseen, or their word would be false.</param>
    public Mishap? MishapOf(FloorOrder order, Func<string, bool> isInHand)
    {
        if (order.Action == FloorAction.Move && deathsAtMs.FindIndex(atMs => atMs <= world.NowMs) is >= 0 and var death)
        {
            deathsAtMs.RemoveAt(death);
            DeadShuttles.Add(order.Bag);
            dice.Count(FaultKind.DeadShuttle);
        }

        if (order.Action == FloorAction.Move && DeadShuttles.Contains(order.Bag))
        {
            return new Mishap(1, StallsAfter: 0);
        }

        if (silences.FindIndex(silence => silence.FromMs <= world.NowMs && silence.Picks(order)) is not (>= 0 and var found))
        {
            return null;
        }

        silences.RemoveAt(found);
        dice.Count(FaultKind.NeverReported);
        Unreported.Add((order, dice.Random.Chance(0.5) && !(order.Action == FloorAction.Unload && isInHand(order.Bag))));
        return new Mishap(1, Unreported[^1].IsCarriedOut ? null : 0)
        {
            Silence = dice.Random.Chance(0.7) ? Silence.Throughout : Silence.AtTheEnd,
        };
    }

    private void Schedule(FaultyEngine engine, FaultKind kind, long atMs, int area)
    {
        void At(Action happen) => engine.Agenda.At(atMs, () =>
            {
                dice.Count(kind);
                happen();
            });

        switch (kind)
        {
            case FaultKind.BlockedForGood:
                At(() => engine.Block(AnyCell()));
                break;
            case FaultKind.DeadShuttle:
                deathsAtMs.Add(atMs);
                break;
            case FaultKind.NeverReported:
                silences.Add((atMs, AnyKindOfOrder()));
                break;
            case FaultKind.AreaAway:
                At(() => TakeAway(engine, area));
                break;
            default:
                At(() => engine.SeatOf(area).MoveToWrongClock(AnyClockErrorMs(), forGood: dice.Random.Chance(0.5)));
                break;
        }
    }

    /// <summary>Half of them are dead. The others lose only the coordinator, and go on driving their shuttles.</summary>
    private void TakeAway(FaultyEngine engine, int area)
    {
        AwayAreas.Add(area);
        if (dice.Random.Chance(0.5))
        {
            engine.SeatOf(area).Abandon();
        }
        else
        {
            engine.Network.CutForGood(area, IEngine.Coordinator);
        }
    }

    /// <summary>Ahead by ten minutes to two days, or behind by as much as the store is old.</summary>
    private long AnyClockErrorMs() =>
        dice.Random.Chance(0.7)
            ? (long)(600_000 * Math.Pow(288, dice.Random.NextDouble()))
            : -(long)(world.NowMs * dice.Random.NextDouble());

    private Func<FloorOrder, bool> AnyKindOfOrder() =>
        dice.Random.Next(4) switch
        {
            0 => order => order.Action == FloorAction.Load,
            1 => order => order.Action == FloorAction.Unload,
            2 => order => world.Layout.AreaAt(order.From.X) != world.Layout.AreaAt(order.To.X),
            _ => order => order.Action == FloorAction.Move,
        };

    private Cell AnyCell() =>
        dice.Random.Chance(0.25)
            ? world.Layout.Outputs[dice.Random.Next(world.Layout.Outputs.Count)].Cell
            : new Cell(dice.Random.Next(world.Layout.Width) + 1, dice.Random.Next(world.Layout.Height) + 1);
}
