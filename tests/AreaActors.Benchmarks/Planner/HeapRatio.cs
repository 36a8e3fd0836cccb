using System.Diagnostics;

namespace AreaActors.Benchmarks;

/// <summary>Times one clearing with both heaps in turn, so that a busy machine slows both alike.</summary>
internal static class HeapRatio
{
    private const int Rounds = 2000;

    public static void Run()
    {
        foreach (var freeCells in (int[])[13, 54])
        {
            var moves = new MoveBenchmarks { FreeCells = freeCells };
            moves.Fill();
            double Ratio(int round) => Time(moves.ClearColumnOf13WithPriorityQueue) / Time(moves.ClearColumnOf13);

            // The first half only warms the code up.
            double[] ratios = [.. Enumerable.Range(0, 2 * Rounds).Select(Ratio).ToArray()[Rounds..].Order()];
            Console.WriteLine(
                $"{freeCells} free cells: PriorityQueue takes {ratios[Rounds / 2]:F2} times as long as CellHeap "
                    + $"(quartiles {ratios[Rounds / 4]:F2} and {ratios[3 * Rounds / 4]:F2})."
            );
        }
    }

    private static TimeSpan Time(Action clear)
    {
        var start = Stopwatch.GetTimestamp();
        clear();
        clear();
        return Stopwatch.GetElapsedTime(start);
    }
}
