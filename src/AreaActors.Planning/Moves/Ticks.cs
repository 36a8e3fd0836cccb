using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Moves;

/// <summary>Hütter, "More Shuttles, Less Cost", "Planning Framework": running transitions simultaneously.</summary>
internal static class Ticks
{
    /// <summary>
    /// Packs steps that are legal one by one into the fewest ticks that keep the sequence in which shuttles use each cell.
    /// A tick is empty when all that is left waits for an output.
    /// </summary>
    /// <param name="grid">Where the steps are made.</param>
    /// <param name="steps">The steps, in sequence.</param>
    /// <param name="leavesAfter">Whether a step ends with its shuttle on an output, to leave.</param>
    /// <param name="leavingAtStart">The outputs on which a shuttle stands at the start, to leave.</param>
    public static List<List<Transition>> Pack(
        Grid grid,
        IEnumerable<Transition> steps,
        Func<Transition, bool>? leavesAfter = null,
        IEnumerable<int>? leavingAtStart = null
    )
    {
        var uses = new LastUse[grid.Size];
        foreach (var output in leavingAtStart ?? [])
        {
            LastUse.BookLeaving(uses, output);
        }

        var ticks = new List<List<Transition>>();
        foreach (var step in steps)
        {
            var tick = LastUse.BookStep(uses, step.From, step.To);
            while (ticks.Count < tick)
            {
                ticks.Add([]);
            }

            ticks[tick - 1].Add(step);
            if (leavesAfter?.Invoke(step) == true)
            {
                LastUse.BookLeaving(uses, step.To);
            }
        }

        return ticks;
    }
}
