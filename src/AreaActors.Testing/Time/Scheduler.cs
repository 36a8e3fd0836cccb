using AreaActors.Actors;
using AreaActors.Domain.Machines;
using AreaActors.Simulation.Engines;
using AreaActors.Simulation.Faults;
using AreaActors.Verification.Judging;

namespace AreaActors.Testing.Time;

/// <summary>
/// Moves the virtual clock, and runs the store and the host's code in turn on one thread. Whoever waits from outside lends that
/// thread and gets a finished task. Code that the scheduler itself runs gets an unfinished one, so its calls can overlap.
/// </summary>
internal sealed class Scheduler(World world, IEngine engine)
{
    /// <summary>A wait that has not ended after this long is taken to be endless.</summary>
    private const long LongestWaitMs = 24 * 3_600_000;

    private readonly Lock gate = new();
    private readonly Agenda forTheHost = new(world);
    private readonly List<(long QuietMs, TaskCompletionSource Idle)> idleWaits = [];
    private readonly Signal scheduled = new();
    private bool isRunning;
    private long busyUntilMs;
    private long plannedUntilMs;
    private StoreTestException? breakdown;

    /// <summary>The store is not idle while it has any.</summary>
    public int OpenCalls { get; set; }

    private long NextOfTheStoreMs => Math.Min(engine.NextDueMs, world.Floor.NextReportMs);

    /// <summary>The store's quiet is counted from this time at the earliest.</summary>
    public void BusyUntil(long timeMs) => busyUntilMs = Math.Max(busyUntilMs, timeMs);

    /// <summary>Runs something of the host's. That never happens in the middle of a machine's turn.</summary>
    public void After(long delayMs, Action action)
    {
        Exclusively(() => forTheHost.After(delayMs, action));
        scheduled.Raise();
    }

    public void Exclusively(Action action)
    {
        lock (gate)
        {
            action();
        }
    }

    public T Exclusively<T>(Func<T> read)
    {
        lock (gate)
        {
            return read();
        }
    }

    /// <summary>
    /// Begins something that ends on the virtual clock, and moves the clock until it has, unless that is moving already.
    /// </summary>
    public T Await<T>(Func<T> begin)
        where T : Task
    {
        lock (gate)
        {
            if (isRunning)
            {
                return begin();
            }

            // Without a synchronization context, whatever awaits a task goes on at once, on the thread that completes it.
            var context = SynchronizationContext.Current;
            SynchronizationContext.SetSynchronizationContext(null);
            isRunning = true;
            try
            {
                var task = begin();
                RunUntil(task);
                return task;
            }
            finally
            {
                isRunning = false;
                SynchronizationContext.SetSynchronizationContext(context);
            }
        }
    }

    public Task AdvanceAsync(long spanMs) =>
        Await(() =>
        {
            var reached = new TaskCompletionSource();
            plannedUntilMs = Math.Max(plannedUntilMs, world.NowMs + spanMs);

            // The second step lets all that is due at that time go first.
            After(spanMs, () => After(0, reached.SetResult));
            return reached.Task;
        });

    /// <summary>Ends when no call is open, and nothing is due within so long of the last change, event or move.</summary>
    public Task UntilIdleAsync(long quietMs) =>
        Await(() =>
        {
            idleWaits.Add((quietMs, new TaskCompletionSource()));
            return idleWaits[^1].Idle.Task;
        });

    /// <param name="work">The host's.</param>
    /// <param name="patience">
    /// By the wall's clock, how long to wait for another thread once nothing is left to happen here.
    /// </param>
    public async Task RunAsync(Func<Task> work, TimeSpan patience)
    {
        var isNested = Exclusively(() => isRunning);
        var news = scheduled.Next;
        var task = Await(work);
        while (!isNested && !task.IsCompleted)
        {
            Task woken = Task.WhenAny(task, news).WaitAsync(patience);
            await woken.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (woken.IsFaulted)
            {
                throw new StoreTestException(
                    $"At {Verifier.Seconds(world.NowMs):F3}: the test still waits, but the store has nothing left to do and no timer is set."
                );
            }

            news = scheduled.Next;
            _ = Await(() => task);
        }

        await task;
    }

    private void RunUntil(Task task)
    {
        for (var beganMs = world.NowMs; ;)
        {
            FinishThisInstant();
            var nextMs = Math.Min(NextOfTheStoreMs, forTheHost.NextDueMs);
            if (task.IsCompleted || nextMs == Machine.Never)
            {
                return;
            }

            if (nextMs - LongestWaitMs > Math.Max(beganMs, plannedUntilMs))
            {
                throw new StoreTestException(
                    "The test has waited for a day on the store's clock, and would go on. If a wait is meant to be that long, use AdvanceAsync."
                );
            }

            world.NowMs = nextMs;
        }
    }

    private void FinishThisInstant()
    {
        while (true)
        {
            RunTheStore();
            if (forTheHost.NextDueMs <= world.NowMs)
            {
                forTheHost.RunDue();
            }
            else if (idleWaits.FindIndex(wait => IsIdle(wait.QuietMs)) is >= 0 and var over)
            {
                var idle = idleWaits[over].Idle;
                idleWaits.RemoveAt(over);
                idle.SetResult();
            }
            else
            {
                return;
            }
        }
    }

    private bool IsIdle(long quietMs) => OpenCalls == 0 && NextOfTheStoreMs > busyUntilMs + quietMs;

    /// <summary>A breakdown is thrown at every later wait too, so that a host which catches everything cannot hide it.</summary>
    private void RunTheStore()
    {
        try
        {
            while (breakdown is null && NextOfTheStoreMs <= world.NowMs)
            {
                var records = world.Trace.Count;
                world.Floor.ReportUpTo(world.NowMs);
                engine.Settle();
                if (world.Trace.Count > records)
                {
                    BusyUntil(world.NowMs);
                }
            }
        }
        catch (Exception problem)
        {
            breakdown = new StoreTestException(
                $"At {Verifier.Seconds(world.NowMs):F3}, the store itself failed a check. {problem.Message}",
                problem
            );
        }

        if (breakdown is not null)
        {
            throw breakdown;
        }
    }
}
