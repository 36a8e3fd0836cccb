using AreaActors.Domain.Machines;
using AreaActors.Simulation.Engines;

namespace AreaActors.Simulation.Faults;

/// <summary>
/// What is to happen on the virtual clock. Things due at one time happen in the order in which they were added.
/// </summary>
internal sealed class Agenda(World world)
{
    private readonly PriorityQueue<Action, (long TimeMs, long Number)> items = new();
    private long added;

    public long NowMs => world.NowMs;

    public long NextDueMs => items.TryPeek(out _, out var due) ? due.TimeMs : Machine.Never;

    public void At(long timeMs, Action action) => items.Enqueue(action, (timeMs, added++));

    public void After(long delayMs, Action action) => At(NowMs + delayMs, action);

    public void RunDue()
    {
        while (NextDueMs <= NowMs)
        {
            items.Dequeue()();
        }
    }
}
