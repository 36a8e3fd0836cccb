using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Histories;

/// <summary>
/// Turns the blocks and unblocks of one cell into workload rows, dated when the floor carried them out. Calls that the floor
/// never heard of, since they repeat or undo each other, still get their rows, at one instant so that they change nothing.
/// </summary>
internal sealed class BlockCalls(Cell cell, List<WorkloadRow> rows)
{
    private readonly List<RowKind> unreleased = [];
    private readonly List<RowKind> released = [];
    private RowKind onFloor = RowKind.Unblock;
    private long lastRowMs = long.MinValue;

    public void Called(RowKind kind, long timeMs)
    {
        unreleased.Add(kind);
        WriteWhatChangesNothing(timeMs);
    }

    /// <summary>A block that an alarm caused has no call, but gets a row too.</summary>
    public void Released(RowKind kind)
    {
        released.AddRange(unreleased);
        unreleased.Clear();
        if (released.Count == 0 || released[^1] != kind)
        {
            released.Add(kind);
        }
    }

    public void CarriedOut(long timeMs)
    {
        onFloor = released[^1];
        Write(released, timeMs);
        WriteWhatChangesNothing(timeMs);
    }

    private void WriteWhatChangesNothing(long timeMs)
    {
        if (released.Count == 0 && unreleased.Count > 0 && unreleased[^1] == onFloor)
        {
            Write(unreleased, timeMs);
        }
    }

    private void Write(List<RowKind> kinds, long timeMs)
    {
        lastRowMs = Math.Max(lastRowMs, timeMs);
        rows.AddRange(kinds.Select(kind => new WorkloadRow(lastRowMs, kind) { Cell = cell }));
        kinds.Clear();
    }
}
