using AreaActors.Domain.Areas;
using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Coordination;
using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Planning.Strategies;
using AreaActors.Simulation.Engines;
using AreaActors.Simulation.Faults;
using AreaActors.Verification.Judging;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Domain.Tests;

/// <summary>
/// The real machines on the direct engine and the floor emulator, driven one call at a time with every check on.
/// </summary>
internal sealed class Store : IDisposable
{
    private const long RestMs = 900_000;

    private readonly Audit audit;
    private int bagsSent;

    public Store(Layout layout, StrategyChoice? strategy = null, MachineSettings? settings = null)
    {
        World = new World(layout);
        audit = new Audit(World) { Journal = (machine, entry) => Journal.Add((machine, entry)) };
        Engine = new DirectEngine(World, (settings ?? new MachineSettings()) with { Strategy = strategy ?? StrategyKind.Paper })
        {
            Journal = audit.Stored,
            Floor = new DeafFloor(this),
        };
    }

    /// <summary>Notes and orders are sent again each second, so waits have their deadlines.</summary>
    public static MachineSettings Live { get; } = new() { ResendMs = 1_000 };

    public bool ExpectsPlannerFailures
    {
        init => audit.PlannerMayFail = value;
    }

    public bool ExpectsContradictions
    {
        init => audit.FloorMayLie = value;
    }

    /// <summary>
    /// The orders that do not reach the emulator, so that the floor stays silent about them or the test reports them.
    /// </summary>
    public Func<FloorOrder, bool> Withholds { get; set; } = _ => false;

    public World World { get; }

    public DirectEngine Engine { get; }

    public List<(int Machine, JournalEntry Entry)> Journal { get; } = [];

    public IEnumerable<Event> Events => Journal.SelectMany(written => written.Entry.Events);

    public IEnumerable<Area> Areas => World.Layout.Areas.Select((_, index) => (Area)Engine.MachineOf(index));

    public Ledger Ledger => ((Coordinator)Engine.MachineOf(IEngine.Coordinator)).Ledger;

    public List<TraceRecord> Leaves => World.Trace.FindAll(record => record.Kind == TraceKind.Leave);

    public StatusView Status => Engine.Ask(IEngine.Coordinator, new Query()).Status;

    public List<string> Waiting =>
        [.. Areas.SelectMany(area => ViewOf(area).Waiting), .. CoordinatorWaiting.Where(sentence => sentence.StartsWith("Bag ", StringComparison.Ordinal))];

    public IList<string> CoordinatorWaiting =>
        Engine.Ask(IEngine.Coordinator, new Query { Topic = Query.Types.Kind.Waits }).Status.Waiting;

    public List<Cell> Blocked => [.. Areas.SelectMany(area => ViewOf(area).Blocked).Select(place => new Cell(place.X, place.Y))];

    public IEnumerable<Order> Released => Events.Select(happened => happened.Released).OfType<Order>();

    public IReadOnlyList<WorkloadRow> Exported => audit.History.Workload;

    public IEnumerable<Announcement> Announced(Announcement.Types.Kind topic)
    {
        Engine.Dispose();
        return Events.Select(happened => happened.Announced).Where(announced => announced?.Topic == topic);
    }

    /// <summary>Runs until the floor has an order of this kind, and gives it.</summary>
    public Order RunUntilReleased(Func<Order, bool> isWanted)
    {
        Order? Found() => Areas.SelectMany(area => area.State.Orders).Select(open => open.Order).FirstOrDefault(isWanted);
        RunUntil(() => Found() is not null);
        return Found()!;
    }

    public bool IsCrossing(Order order) => World.Layout.AreaAt(order.X) != World.Layout.AreaAt(order.ToX);

    public Reply Call(Command command)
    {
        Reply? answer = null;
        Engine.Submit(command, reply => answer = reply);
        Engine.Settle();
        RunUntil(() => answer is not null);
        return answer!;
    }

    /// <summary>Sends bags named b1, b2 and so on, and gives their names.</summary>
    public List<string> Arrive(int count, string flight = "F", string input = "I1") =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    Call(
                        new Command
                        {
                            Bag = $"b{++bagsSent}",
                            Flight = flight,
                            Input = input,
                        }
                    ).Bag.Id
                ),
        ];

    /// <summary>Sends bags, and lets the store come to rest.</summary>
    public List<string> Fill(int count, string flight = "F", string input = "I1")
    {
        var bags = Arrive(count, flight, input);
        Rest();
        return bags;
    }

    public long Request(string flight = "F", int? count = null) =>
        Call(new WorkloadRow(0, RowKind.Request) { Flight = flight, Count = count }.ToCommand()).Request.Id;

    public Reply Fetch(string bag) => Call(new Command { Action = Action.Fetch, Bag = bag });

    public Reply Rebook(string bag, string flight) =>
        Call(
            new Command
            {
                Action = Action.Rebook,
                Bag = bag,
                Flight = flight,
            }
        );

    public Reply Cancel(long request) => Call(new Command { Action = Action.Cancel, Request = request });

    public long Fetch(string bag, string output, string sequence = "", int priority = 0) =>
        Call(
            new WorkloadRow(0, RowKind.Fetch)
            {
                Bag = bag,
                Output = output,
                Sequence = sequence,
                Priority = priority,
            }.ToCommand()
        ).Request.Id;

    public Reply Sequence(string name, IEnumerable<string> bags, string output, int priority = 0) =>
        Call(
            new Command
            {
                Action = Action.Sequence,
                Bags = { bags },
                Terms = Terms.Of(output, priority, name),
            }
        );

    public Reply Redirect(long request, string output) =>
        Call(
            new Command
            {
                Action = Action.Redirect,
                Request = request,
                Terms = new Terms { Output = output },
            }
        );

    public Reply Remove(string bag) => Call(new Command { Action = Action.Remove, Bag = bag });

    public Reply Relocate(string bag, Cell cell) =>
        Call(new WorkloadRow(0, RowKind.Relocate) { Bag = bag, Cell = cell }.ToCommand());

    public Reply Adopt(string bag, Cell cell, string flight = "F") =>
        Call(
            new WorkloadRow(0, RowKind.Adopt)
            {
                Bag = bag,
                Flight = flight,
                Cell = cell,
            }.ToCommand()
        );

    public Reply Pause(string area = "") => Call(new Command { Action = Action.Pause, Area = area });

    public Reply Resume(string area = "") => Call(new Command { Action = Action.Resume, Area = area });

    public Reply List(Query query) => Engine.Ask(IEngine.Coordinator, query);

    /// <summary>The standing alarms, oldest first.</summary>
    public List<Alarm> Alarms => [.. List(new Query { Topic = Query.Types.Kind.Alarms }).Alarms];

    /// <summary>Checks the trace that an export would give, which has to guess at the orders that a person's word ended.</summary>
    public void AssertExportVerifies()
    {
        Rest();
        Engine.Dispose();
        Assert.Empty(Verifier.Check(World.Layout, audit.History.Workload, audit.History.Trace).Faults);
    }

    public void Block(params IEnumerable<Cell> cells) =>
        cells
            .ToList()
            .ForEach(cell =>
                Call(
                    new Command
                    {
                        Action = Action.Block,
                        X = cell.X,
                        Y = cell.Y,
                    }
                )
            );

    public void Unblock(params IEnumerable<Cell> cells) =>
        cells
            .ToList()
            .ForEach(cell =>
                Call(
                    new Command
                    {
                        Action = Action.Unblock,
                        X = cell.X,
                        Y = cell.Y,
                    }
                )
            );

    public RequestView View(long request) =>
        Engine.Ask(IEngine.Coordinator, new Query { Topic = Query.Types.Kind.Request, Request = request }).Request;

    public AreaBag? Find(string bag) =>
        Areas.Select(area => area.State.Bags.GetValueOrDefault(bag)).SingleOrDefault(found => found is not null);

    public BagTask TaskOf(AreaBag bag) => Areas.Single(area => area.State.Bags.ContainsKey(bag.Id)).Draft.Of(bag).Task;

    public Cell CellOf(string bag) => new(Find(bag)!.X, Find(bag)!.Y);

    /// <summary>Hands an area a report that the emulator did not make.</summary>
    public void Report(int area, FloorReport report)
    {
        Engine.MachineOf(area).Handle(Mail.Of([report]), World.NowMs);
        Engine.Ask(area, new Query { Topic = Query.Types.Kind.Area });
    }

    public void Report(Order order, FloorOutcome outcome, Cell cell) =>
        Report(World.Layout.AreaAt(order.X), new FloorReport(order.Id, outcome, cell, order.ReleasedMs, World.NowMs));

    public void RunUntil(Func<bool> condition) =>
        Assert.True(RunUntil(condition, World.NowMs + RestMs), "What the test waits for never happens.");

    public void RunTo(long timeMs)
    {
        RunUntil(() => false, timeMs);
        World.NowMs = Math.Max(World.NowMs, timeMs);
    }

    public void RunFor(long spanMs) => RunTo(World.NowMs + spanMs);

    public void Rest() => RunTo(World.NowMs + RestMs);

    /// <summary>Lets the store come to rest, and checks that all is done and that the journal's trace verifies.</summary>
    public void AssertSound()
    {
        Rest();
        Engine.Dispose();
        Assert.Empty(audit.Unsettled());
        Assert.Empty(Verifier.Check(World.Layout, audit.History.Workload, World.Trace).Faults);
        Assert.Equal((0, 0, 0), (Status.Queued, Status.OpenRequests, Status.HandOvers));
    }

    /// <summary>A new owner of an area, recovered from what the old one has written.</summary>
    public Area Recover(int index, bool fromSnapshot)
    {
        Engine.Dispose();
        var area = new Area(World.Layout, index, Live);
        if (fromSnapshot)
        {
            area.Restore(
                Snapshot.Parser.ParseFrom(Google.Protobuf.MessageExtensions.ToByteArray(Engine.MachineOf(index).TakeSnapshot()))
            );
        }
        else
        {
            Journal.FindAll(written => written.Machine == index).ForEach(written => area.Replay(written.Entry));
        }

        return area;
    }

    public void AssertLanesAreFree() =>
        Assert.All(Areas, area =>
            Assert.All(area.State.Bags.Values, bag =>
                Assert.True(area.State.Shape.Grid.IsStorage(bag.Cell), $"{bag.Id} stands on a lane.")
            )
        );

    public void Dispose() => Engine.Dispose();

    private AreaView ViewOf(Area area) => Engine.Ask(area.State.Shape.Index, new Query { Topic = Query.Types.Kind.Area }).Area;

    private bool RunUntil(Func<bool> condition, long limitMs)
    {
        while (!condition())
        {
            if (Math.Min(World.Floor.NextReportMs, Engine.NextDueMs) is var nextMs && nextMs > limitMs)
            {
                return false;
            }

            World.NowMs = Math.Max(World.NowMs, nextMs);
            World.Floor.ReportUpTo(World.NowMs);
            Engine.Settle();
            Engine.FireDue();
            Engine.Settle();
        }

        return true;
    }

    private sealed class DeafFloor(Store store) : IFloor
    {
        public void Release(FloorRelease release, IFloorListener listener) =>
            store.World.Floor.Release(
                release with
                {
                    Orders = [.. release.Orders.Where(order => !store.Withholds(order))],
                },
                listener
            );
    }
}
