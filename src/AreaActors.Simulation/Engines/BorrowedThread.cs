using Akka.Configuration;
using Akka.Dispatch;

namespace AreaActors.Simulation.Engines;

/// <summary>
/// An Akka executor that runs actors on the thread that woke them, if that thread is inside <see cref="Run"/>, and otherwise
/// on the pool. A simulation is one long chain of messages, and handing each to another thread would take most of its time.
/// </summary>
internal sealed class BorrowedThread(Config config, IDispatcherPrerequisites prerequisites)
    : ExecutorServiceConfigurator(config, prerequisites)
{
    [ThreadStatic]
    private static Queue<IRunnable>? woken;

    /// <summary>Does something that sends messages, and then runs the actors that this wakes, and those that they wake.</summary>
    public static void Run(Action send)
    {
        var queue = woken = new Queue<IRunnable>();
        try
        {
            send();
            while (queue.TryDequeue(out var mailbox))
            {
                mailbox.Run();
            }
        }
        finally
        {
            woken = null;
        }
    }

    public override ExecutorService Produce(string id) => new Executor(id);

    private sealed class Executor(string id) : ExecutorService(id)
    {
        public override void Execute(IRunnable run)
        {
            if (woken is { } queue)
            {
                queue.Enqueue(run);
            }
            else
            {
                ThreadPool.UnsafeQueueUserWorkItem(run, preferLocal: false);
            }
        }

        // It has no threads of its own.
        public override void Shutdown() { }
    }
}
