namespace AreaActors.Planning.Tests;

/// <summary>Plays a plan by the rules for ticks, with none of the planner's logic.</summary>
internal static class PuzzleRules
{
    /// <summary>Each shuttle's cell, with its mark and where it started.</summary>
    public static Dictionary<Cell, (char Mark, Cell Start)> ShuttlesOf(Puzzle puzzle) =>
        puzzle
            .Grid.StorageCells.Select(puzzle.Grid.CellAt)
            .Where(cell => puzzle.MarkAt(cell) != '.')
            .ToDictionary(cell => cell, cell => (puzzle.MarkAt(cell), cell));

    public static void Play(Puzzle puzzle, Dictionary<Cell, (char Mark, Cell Start)> shuttles, PuzzlePlan plan, Cell[] outputs)
    {
        Assert.Equal(plan.Steps, plan.Ticks.Sum(tick => tick.Count));
        foreach (var tick in plan.Ticks)
        {
            Assert.False(outputs.Length > 0 && AllArrived(shuttles, outputs), "The plan goes on after the last arrival.");
            var leaving = outputs.Where(cell => shuttles.GetValueOrDefault(cell).Mark == 'T').ToList();
            foreach (var (from, to) in tick)
            {
                Assert.True(
                    from.StepsTo(to) == 1 && puzzle.Grid.Contains(to) && puzzle.MarkAt(to) != '#' && !leaving.Contains(from)
                );
                Assert.True(
                    !shuttles.ContainsKey(to) || tick.Contains(new PuzzleStep(to, from.Toward(to, 2))),
                    $"{to} is taken."
                );
            }

            var landed = tick.ToDictionary(step => step.To, step => shuttles[step.From]);
            Assert.All(tick.Select(step => step.From).Concat(leaving), cell => Assert.True(shuttles.Remove(cell)));
            foreach (var (cell, shuttle) in landed)
            {
                shuttles.Add(cell, shuttle);
            }
        }
    }

    public static PuzzlePlan RetrieveAndCheck(this Puzzle puzzle, params Cell[] outputs)
    {
        var (plan, shuttles) = (puzzle.Retrieve(outputs), ShuttlesOf(puzzle));
        Play(puzzle, shuttles, plan, outputs);
        Assert.True(AllArrived(shuttles, outputs), "A target never arrives.");
        return plan;
    }

    public static Puzzle RandomPuzzle(Random random, int width, int height, int targets, int free, int walls = 0)
    {
        var marks = (new string('T', targets) + new string('.', free) + new string('#', walls))
            .PadRight(width * height, 'o')
            .ToCharArray();
        random.Shuffle(marks);
        return Puzzle.Parse(string.Join('\n', marks.Chunk(width).Select(row => new string(row))));
    }

    private static bool AllArrived(Dictionary<Cell, (char Mark, Cell Start)> shuttles, Cell[] outputs) =>
        shuttles.All(shuttle => shuttle.Value.Mark != 'T' || outputs.Contains(shuttle.Key));
}
