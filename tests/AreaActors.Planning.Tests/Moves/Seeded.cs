using AreaActors.Planning.Grids;
using CsCheck;

namespace AreaActors.Planning.Tests;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case, so each case gets its own.
    /// PROPERTY_SCALE multiplies their number.
    /// </summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T, Random> property)
    {
        var scale = int.TryParse(Environment.GetEnvironmentVariable("PROPERTY_SCALE"), out var factor) ? factor : 1;
        for (var i = 0; i < count * scale; i++)
        {
            var seed = i;
            cases.Sample(
                value => property(value, new Random(seed)),
                seed: new PCG(1, (ulong)seed * 0x9E3779B97F4A7C15).ToString(),
                iter: 1,
                threads: 1
            );
        }
    }

    public static int[] Pick(this Random random, int[] cells, int count)
    {
        var shuffled = cells.ToArray();
        random.Shuffle(shuffled);
        return [.. shuffled.Take(count)];
    }

    /// <summary>A walk over open cells that starts at a shuttle and never crosses itself.</summary>
    public static int[] RandomPath(this Board board, Random random)
    {
        var path = random.Pick(board.MovableCells(), 1);
        while (
            board.Grid.Directions.Select(direction => path[^1] + direction).Where(board.IsOpen).Except(path).ToArray()
                is { Length: > 0 } next
        )
        {
            path = [.. path, .. random.Pick(next, 1)];
        }

        return path;
    }
}
