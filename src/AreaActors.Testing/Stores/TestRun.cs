using AreaActors.Actors;
using AreaActors.Actors.Api;
using AreaActors.Actors.Clock;
using AreaActors.Actors.Hosting;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Simulation;
using AreaActors.Simulation.Engines;
using AreaActors.Simulation.Faults;
using AreaActors.Simulation.Floor;
using AreaActors.Testing.Time;
using AreaActors.Verification.Judging;
using Microsoft.Extensions.Options;

namespace AreaActors.Testing.Stores;

/// <summary>One test's machines, floor, faults and audit: a sweep's run, with the host in place of a workload.</summary>
internal sealed class TestRun
{
    /// <summary>Few enough that a crash recovers from a snapshot, and enough that taking them costs little.</summary>
    private const int WritesPerSnapshot = 100;

    /// <summary>Longer than a store waits before it tries something else, and shorter than its alarm for waiting.</summary>
    private const long QuietMs = 180_000;

    private readonly LastingFaults lasting;
    private readonly bool hasSeededFaults;

    /// <exception cref="BadInputException">An option is wrong.</exception>
    public TestRun(TestRigOptions options)
    {
        var kinds = FaultKinds.Parse(options.Faults, nameof(options.Faults));
        var picture = options.Picture is null ? null : new OpeningPicture(options.Picture);
        Settings = SettingsOf(options, picture);
        World = new World(Settings.Layout);
        Audit = new Audit(World) { Journal = Announce };
        Dice = new NamedDice(World, kinds, options.Seed, options.OnlyFaults?.ToHashSet());
        (lasting, hasSeededFaults) = (new LastingFaults(World, Dice, kinds), kinds.Count > 0);

        // Only faults take time, so a run without any is the same for every seed.
        Engine = new FaultyEngine(World, Settings.Machines, Dice, lasting, Audit, overlapsCalls: false, hasCorrections: false)
        {
            WriteMs = 0,
            LingerMs = 0,
            SnapshotEvery = WritesPerSnapshot,
            HasCrew = kinds.Intersect(FaultKinds.Shuttles).Any(),
            Network = { LatencyMs = 1 },
        };
        Scheduler = new Scheduler(World, Engine);
        Time = new VirtualTime(World, Scheduler, options.Start);
        Clock = new FloorClock(new ClockOrigin(options.Start.ToUnixTimeMilliseconds(), 0, Speed: 1), Time);
        (Events, Script) = (new EventLog(Scheduler), new ScriptedMishaps(World.Layout));
        var seeded = World.Floor.Mishaps!;
        World.Floor.Mishaps = order => Script.Take(order) ?? seeded(order);

        Engine.Settle();
        foreach (var adoption in picture?.Adoptions(World.Layout, options.Bags) ?? [])
        {
            Adopt(adoption);
        }

        lasting.Schedule(Engine);
        Dice.IsActive = hasSeededFaults;
    }

    public StoreSettings Settings { get; }

    public World World { get; }

    public Audit Audit { get; }

    public NamedDice Dice { get; }

    public FaultyEngine Engine { get; }

    public Scheduler Scheduler { get; }

    public VirtualTime Time { get; }

    /// <summary>Only converts between dates and floor times.</summary>
    public FloorClock Clock { get; }

    public EventLog Events { get; }

    public ScriptedMishaps Script { get; }

    public Task UntilIdleAsync() => Scheduler.UntilIdleAsync(hasSeededFaults ? new Patience(World.Layout).StuckAfterMs : QuietMs);

    /// <summary>Kills the machines' owners. Their successors recover from the journal after so long.</summary>
    public void TakeAway(IEnumerable<MachineId> machines, long spanMs) =>
        Scheduler.Exclusively(() =>
        {
            Scheduler.BusyUntil(World.NowMs + spanMs);
            machines.ToList().ForEach(id => Engine.SeatOf(id.Area).TakeAway(World.NowMs + spanMs));
        });

    public async Task VerifyAsync()
    {
        Scheduler.Exclusively(() => Dice.IsActive = false);
        await Scheduler.UntilIdleAsync(new Patience(World.Layout).StuckAfterMs);
        if (Scheduler.Exclusively(FindProblems) is { Count: > 0 } problems)
        {
            throw new StoreTestException($"The run is not sound:{string.Concat(problems.Select(problem => $"\n  {problem}"))}");
        }
    }

    public void SaveTrace(string folder) =>
        Scheduler.Exclusively(() =>
        {
            Directory.CreateDirectory(folder);
            File.WriteAllText(Path.Combine(folder, "layout.json"), World.Layout.ToJson());
            WorkloadFile.Write(Path.Combine(folder, "workload.csv"), Audit.History.Workload);
            TraceFile.Write(Path.Combine(folder, "trace.jsonl"), World.Trace);
        });

    private static StoreSettings SettingsOf(TestRigOptions options, OpeningPicture? picture)
    {
        if (picture is null && options.Bags.Count > 0)
        {
            throw new BadInputException("Bags names the bags of a picture, and there is none. Set Picture too.");
        }

        var store = new ShuttleStoreOptions();
        options.Configure?.Invoke(store);
        store.Speed = 1;
        store.Layout = options.Layout
            ?? store.Layout
            ?? (string.IsNullOrEmpty(store.LayoutFile) ? picture?.ToLayout() ?? SmallStore.Layout : null);
        return StoreSettings.From(Options.Create(store));
    }

    private void Adopt(WorkloadRow row)
    {
        Reply? reply = null;
        Engine.Send(
            FaultyNetwork.Caller,
            IEngine.Coordinator,
            new Mail { Call = new Call { Command = row.ToCommand() } },
            heard => reply = heard
        );
        for (Engine.Settle(); reply is null; Engine.Settle())
        {
            World.NowMs = Engine.NextDueMs;
        }

        if (reply.Refusal != Reply.Types.Kind.None)
        {
            throw new BadInputException($"The picture's bag on {row.Cell} is refused. {reply.Reason}");
        }
    }

    private void Announce(int machine, JournalEntry entry)
    {
        for (var i = 0; i < entry.Events.Count; i++)
        {
            if (entry.Events[i].Announced is { } announced)
            {
                Scheduler.BusyUntil(World.NowMs);
                Events.Add(PublicForms.ToEvent(announced, Time.GetUtcNow()));
            }
        }
    }

    /// <summary>
    /// Work may be left that blocks, pauses or lasting faults make impossible. If none is, the books must agree too.
    /// </summary>
    private List<string> FindProblems()
    {
        try
        {
            var problems = new ProgressCheck(World, Engine, Audit, lasting, notBeforeMs: 0).Problems();
            var left = Verifier.Follow(World.Layout, Audit.History.Workload, World.Trace);
            var isFinished = lasting.Drawn.Count == 0 && left.Debts.Count == 0 && !left.Queued.Any();
            return isFinished ? [.. problems, .. Audit.UnsettledOnTheFloor()] : problems;
        }
        catch (BrokenPromiseException broken)
        {
            return [broken.Message];
        }
    }
}
