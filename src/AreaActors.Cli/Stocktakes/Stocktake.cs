using System.Diagnostics;
using AreaActors.Cli.Results;
using AreaActors.Planning;

namespace AreaActors.Cli.Stocktakes;

/// <summary>
/// Makes a paused store agree with what was counted. It works in rounds that each start from a fresh comparison, and keeps no
/// other memory, so a run that was interrupted needs only to be started again.
/// </summary>
internal sealed class Stocktake(IReadOnlyList<CountedBag> counted, Layout layout, StoreBooks books, TextWriter error)
{
    private const int CallsAtOnce = 16;

    private const int LongestChain = 200;

    /// <summary>A free cell is refused if it is on the way of an open order, which no list shows.</summary>
    private const int ParkingTries = 20;

    /// <summary>Longer than an open order takes to fall overdue, when a person's word can end it.</summary>
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(45);

    private static readonly TimeSpan BetweenIdleRounds = TimeSpan.FromMilliseconds(500);

    public async Task<Differences> CompareAsync() => new(counted, await books.ListAsync());

    /// <returns>The differences that remain.</returns>
    public async Task<Differences> ApplyAsync(Differences differences, CancellationToken cancellation)
    {
        differences = await CutLongChainsAsync(differences);
        var (fewest, idle) = (differences.Count, Stopwatch.StartNew());
        while (differences.Count > 0)
        {
            await books.RequirePauseAsync();
            await CorrectAsync(differences);
            differences = await CompareAsync();
            if (differences.Count < fewest)
            {
                fewest = differences.Count;
                idle.Restart();
            }
            else if (differences.Count == differences.ToRebook.Count || idle.Elapsed > Timeout)
            {
                // Waiting does not help a rebooking: it is refused because the bag is fetched.
                break;
            }
            else
            {
                // Open orders may each lie across the other's cell. Parking their bags ends them.
                await EachAsync(differences.ToPlace.Where(bag => bag.Booked is { HasOpenOrder: true }), bag =>
                    ParkAsync(bag, differences.Taken)
                );
                await Task.Delay(BetweenIdleRounds, cancellation);
                differences = await CompareAsync();
            }
        }

        return differences;
    }

    private static Task EachAsync<T>(IEnumerable<T> items, Func<T, Task> work) =>
        Parallel.ForEachAsync(items, new ParallelOptions { MaxDegreeOfParallelism = CallsAtOnce }, async (item, _) =>
            await work(item)
        );

    /// <summary>A chain is placed one bag at a time. Parking a bag frees its cell, where another chain can then start.</summary>
    private async Task<Differences> CutLongChainsAsync(Differences differences)
    {
        var links = Chain
            .Of(differences.ToPlace)
            .SelectMany(chain => chain.Bags.Chunk(LongestChain).SkipLast(1), (_, piece) => piece[^1])
            .ToList();
        await EachAsync(links, bag => ParkAsync(bag, differences.Taken));
        return links.Count > 0 ? await CompareAsync() : differences;
    }

    private async Task CorrectAsync(Differences differences)
    {
        using var progress = new ProgressLine(error, "Correcting", differences.Count);
        var done = 0;
        async Task<bool> CountAsync(Task<bool> correction)
        {
            var succeeded = await correction;
            progress.Show(Interlocked.Increment(ref done));
            return succeeded;
        }

        books.Refusals.Clear();
        await EachAsync(differences.ToRemove, bag => CountAsync(books.RemoveAsync(bag.Id)));
        await EachAsync(Chain.Of(differences.ToPlace), async chain =>
        {
            var isCellFree = !chain.IsRing || await ParkAsync(chain.Bags[^1], differences.Taken);
            foreach (var (bag, booked) in chain.Bags.TakeWhile(_ => isCellFree))
            {
                isCellFree = await CountAsync(booked is null ? books.AdoptAsync(bag) : books.RelocateAsync(bag.Id, bag.Cell));
            }
        });
        await EachAsync(differences.ToRebook, bag => CountAsync(books.RebookAsync(bag.Counted)));
    }

    /// <summary>Puts a bag on a free cell nearby, in the books only.</summary>
    private async Task<bool> ParkAsync(Misplaced bag, HashSet<Cell> taken)
    {
        bool TryTake(Cell cell)
        {
            lock (taken)
            {
                return taken.Add(cell);
            }
        }

        var free =
            from distance in Enumerable.Range(0, layout.Width)
            from x in new[] { bag.Counted.Cell.X - distance, bag.Counted.Cell.X + distance }
            from y in Enumerable.Range(1, layout.Height)
            select new Cell(x, y) into cell
            where
                layout.Contains(cell)
                && layout.DeckAt(cell.X) == layout.DeckAt(bag.Counted.Cell.X)
                && !layout.Obstacles.Contains(cell)
                && TryTake(cell)
            select cell;
        foreach (var cell in free.Take(ParkingTries))
        {
            if (await books.RelocateAsync(bag.Counted.Id, cell))
            {
                return true;
            }
        }

        return false;
    }
}
