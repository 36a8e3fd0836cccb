namespace AreaActors.Planning.Moves;

/// <summary>
/// The last tick in which a cell was entered or left, and the index offset of the step that left it, if one did.
/// This is all that Hütter's rule for simultaneous transitions needs to know of the steps so far.
/// </summary>
internal readonly record struct LastUse(int Tick, int LeftBy)
{
    /// <summary>
    /// Books the next step of a sequence at its earliest tick, counted from 1: after its shuttle's last step, and after the
    /// cell ahead was left, or together with that if both go the same way.
    /// </summary>
    public static int BookStep(Span<LastUse> cells, int from, int to)
    {
        var tick = Math.Max(cells[from].Tick + 1, cells[to].Tick + (cells[to].LeftBy == to - from ? 0 : 1));
        cells[from] = new LastUse(tick, to - from);
        cells[to] = new LastUse(tick, 0);
        return tick;
    }

    /// <summary>Books a shuttle that stands on an output through the next tick, and is then gone.</summary>
    public static void BookLeaving(Span<LastUse> cells, int output) => cells[output] = new LastUse(cells[output].Tick + 1, 0);
}
