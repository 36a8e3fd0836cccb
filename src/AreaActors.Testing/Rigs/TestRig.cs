using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Testing.Rigs;
using AreaActors.Testing.Stores;
using AreaActors.Testing.Time;

namespace AreaActors.Testing;

/// <summary>
/// A store in memory for one test: the production state machines and the floor emulator on a virtual clock, with no file, port or
/// thread. The clock moves only while a call, or one of the methods here, is awaited.
/// </summary>
public sealed class TestRig
{
    /// <summary>Makes the store, with the bags of its picture in place.</summary>
    /// <param name="options">Null for a small, empty store without faults.</param>
    /// <exception cref="BadInputException">An option is wrong.</exception>
    public TestRig(TestRigOptions? options = null)
    {
        Run = new TestRun(options ?? new TestRigOptions());
        Node = new MemoryNode(Run);
        Store = new ShuttleStore(Node);
    }

    /// <summary>The store, for the code under test.</summary>
    public IShuttleStore Store { get; }

    /// <summary>The store's clock, for the host's own timers, delays and dates.</summary>
    public TimeProvider Clock => Run.Time;

    /// <summary>All that the store has announced so far. No fault keeps this from the test.</summary>
    public IReadOnlyList<StoreEvent> Events => Run.Events.All;

    internal TestRun Run { get; }

    internal MemoryNode Node { get; }

    /// <summary>By the wall's clock, how long work may wait for another thread when nothing else is left to happen.</summary>
    internal TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Runs a test on a new rig for each seed, as <see cref="RunAsync"/> does, and verifies each run. At the first failure it
    /// leaves faults out for as long as the test still fails.
    /// </summary>
    /// <param name="options">For every rig. Its seed is the first.</param>
    /// <param name="seeds">How many.</param>
    /// <param name="test">It must make its host anew each time.</param>
    /// <param name="traceFolder">If given, a failed run is saved there, as by <see cref="SaveTrace"/>.</param>
    /// <exception cref="StoreTestException">
    /// A seed fails. It names the seed and the faults, and holds the test's own exception.
    /// </exception>
    public static Task ForSeedsAsync(TestRigOptions options, int seeds, Func<TestRig, Task> test, string? traceFolder = null)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(test);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(seeds);
        return new SeedSearch(test, traceFolder).RunAsync(options, seeds);
    }

    /// <summary>
    /// Runs work until it ends, and moves the clock whenever it waits: for a call, an event, or a delay on <see cref="Clock"/>.
    /// Calls that it makes side by side overlap. It must await them, and never block on one.
    /// </summary>
    /// <param name="work">The host's code.</param>
    /// <exception cref="StoreTestException">The work waits for something that never happens.</exception>
    public Task RunAsync(Func<Task> work)
    {
        ArgumentNullException.ThrowIfNull(work);
        return Run.Scheduler.RunAsync(work, Patience);
    }

    /// <summary>Moves the clock on. All that falls due on the way happens in order, the host's timers included.</summary>
    /// <param name="time">How far.</param>
    public Task AdvanceAsync(TimeSpan time) => Run.Scheduler.AdvanceAsync(MsOf(time));

    /// <summary>
    /// Moves the clock on until the store has done all that it can. The host's timers fire, but are not waited for.
    /// </summary>
    public Task RunUntilIdleAsync() => Run.UntilIdleAsync();

    /// <summary>
    /// The bag's shuttle breaks down half way through its next move. Its cell is blocked until someone unblocks it.
    /// </summary>
    /// <param name="bag">The bag's id. It need not have come yet.</param>
    public void StallNextMove(string bag)
    {
        ArgumentException.ThrowIfNullOrEmpty(bag);
        Run.Script.StallNextMove(bag);
    }

    /// <summary>The port's next load or unload jams. Its cell is blocked until someone unblocks it.</summary>
    /// <param name="port">The id of an input or an output.</param>
    /// <exception cref="BadInputException">The layout has no such port.</exception>
    public void Jam(string port) => Run.Script.Jam(port);

    /// <summary>
    /// The next change takes effect, but its caller waits out the time-out and is told <see cref="RefusalKind.Unavailable"/>.
    /// </summary>
    public void LoseNextAnswer() => Node.LoseNextAnswer();

    /// <summary>The area dies now, and recovers from its journal later. Its shuttles finish what they were given.</summary>
    /// <param name="area">The area's id.</param>
    /// <param name="time">How long it is away.</param>
    /// <exception cref="BadInputException">The layout has no such area.</exception>
    public void TakeAreaAway(string area, TimeSpan time)
    {
        ArgumentException.ThrowIfNullOrEmpty(area);
        var areas = Store.Layout.Areas.Select(each => each.Id).ToList();
        if (!areas.Contains(area))
        {
            throw new BadInputException($"The layout has no area {Wording.Quote(area)}. {Wording.Suggest(area, areas)}");
        }

        Run.TakeAway([new MachineId(areas.IndexOf(area))], MsOf(time));
    }

    /// <summary>Every call is <see cref="RefusalKind.Unavailable"/> from now, and no order is released.</summary>
    /// <param name="time">How long it is away.</param>
    public void TakeDatabaseAway(TimeSpan time) => Node.TakeDatabaseAway(MsOf(time));

    /// <summary>The whole store loses its memory and the calls in hand, and recovers from its journal at once.</summary>
    public void Crash() => Run.TakeAway(MachineId.All(Store.Layout), spanMs: 0);

    /// <summary>
    /// Ends the seeded faults, lets the store finish, and checks the run as <c>sweep</c> does: the trace keeps every rule, and no
    /// work is left that could be done.
    /// </summary>
    /// <exception cref="StoreTestException">The run is not sound.</exception>
    public Task VerifyAsync() => Run.VerifyAsync();

    /// <summary>
    /// Writes <c>layout.json</c>, <c>workload.csv</c> and <c>trace.jsonl</c>, for the page's replay and for <c>verify</c>.
    /// </summary>
    /// <param name="folder">It is made if need be.</param>
    public void SaveTrace(string folder) => Run.SaveTrace(folder);

    private static long MsOf(TimeSpan time)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time, TimeSpan.Zero);
        return VirtualTime.MsOf(time);
    }
}
