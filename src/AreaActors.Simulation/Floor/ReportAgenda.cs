using System.Runtime.InteropServices;
using AreaActors.Domain;
using AreaActors.Domain.Machines;
using AreaActors.Planning;

namespace AreaActors.Simulation.Floor;

/// <summary>
/// A report that is yet to be sent. It is a plain value, so that thousands of shuttles under way cost the collector nothing.
/// </summary>
internal readonly record struct PendingReport(long Order, FloorOutcome Outcome, Cell Cell, long StartedMs, long TimeMs)
{
    public FloorReport ToReport() => new(Order, Outcome, Cell, StartedMs, TimeMs);
}

/// <summary>Reports by the tick on which they leave, and within a tick in the sequence in which they were added.</summary>
internal sealed class ReportAgenda
{
    private readonly Dictionary<long, List<(int Area, PendingReport Report)>> byTick = [];
    private readonly PriorityQueue<long, long> ticks = new();
    private readonly Stack<List<(int Area, PendingReport Report)>> spare = new();

    public long NextMs => ticks.TryPeek(out var tickMs, out _) ? tickMs : Machine.Never;

    public void Add(long tickMs, int area, PendingReport report)
    {
        ref var due = ref CollectionsMarshal.GetValueRefOrAddDefault(byTick, tickMs, out _);
        if (due is null)
        {
            due = spare.TryPop(out var used) ? used : [];
            due.Clear();
            ticks.Enqueue(tickMs, tickMs);
        }

        due.Add((area, report));
    }

    /// <summary>Takes out the reports of the next tick. They must be read before anything is added.</summary>
    public ReadOnlySpan<(int Area, PendingReport Report)> TakeNext()
    {
        byTick.Remove(ticks.Dequeue(), out var due);
        spare.Push(due!);
        return CollectionsMarshal.AsSpan(due);
    }
}
