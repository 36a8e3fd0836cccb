using System.Data.Common;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using AreaActors.Actors.Api;
using AreaActors.Actors.Databases;
using AreaActors.Domain.Protocol;

namespace AreaActors.Actors.Journal;

/// <summary>
/// The store's event stream, read from the announcements in the coordinator's journal. Each reader pulls at its own pace.
/// </summary>
/// <param name="database">The store's.</param>
/// <param name="announced">Raised when a coordinator on this node has journalled an announcement.</param>
/// <param name="warn">Is told why reading fails, once for each spell of failures.</param>
internal sealed class EventFeed(Database database, Signal announced, Action<string> warn)
{
    private const int PageSize = 200;

    // How often a reader looks for the announcements of a coordinator on another node, or for the database's return.
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    // Under load, a reader that has caught up lets entries gather for this long.
    private static readonly TimeSpan Gather = TimeSpan.FromMilliseconds(25);

    // Readers queue here, so however many there are, they take few connections and threads from the store.
    private readonly TaskScheduler turns = new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler;

    // The newest entries read, which serve all the readers that have caught up for the price of one query.
    private readonly List<Row> tail = [];
    private long tailReadAt;
    private bool hasWarned;

    public static ArgumentOutOfRangeException NoSuchEvent(long number, long last) =>
        new(null, $"There is no event {number}: this store's last is {last}.");

    /// <summary>Ends quietly once <paramref name="stopping"/> is cancelled.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The journal has not reached <paramref name="after"/>, or has since lost an entry that this reader has read.
    /// </exception>
    public async IAsyncEnumerable<StoreEvent> ReadAsync(
        long after,
        CancellationToken stopping,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stopping, cancellation);
        Row? last = null;
        while (!stopping.IsCancellationRequested && !await HasReachedAsync(after, cancellation).ConfigureAwait(false))
        {
            await Task.Delay(Poll, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        while (!stopping.IsCancellationRequested)
        {
            var news = announced.Next;
            var page = await InTurnAsync(() => Read(last, after), cancellation).ConfigureAwait(false);
            foreach (var row in page)
            {
                last = row;
                foreach (var happened in row.Events.Where(happened => happened.Number > after))
                {
                    cancellation.ThrowIfCancellationRequested();
                    after = happened.Number;
                    yield return happened;
                }
            }

            if (page.Count < PageSize)
            {
                await Task.Delay(Gather, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                await news.WaitAsync(Poll, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    /// <summary>False while the database is away. It asks the journal, since a cut-off coordinator may be behind.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The journal has not reached that event.</exception>
    public async Task<bool> HasReachedAsync(long after, CancellationToken cancellation) =>
        (after == 0 ? 0 : await InTurnAsync(ReadLastEvent, cancellation).ConfigureAwait(false)) switch
        {
            null => false,

            // Waiting would pass over events in silence: the reader knew another store, or this one before a restore.
            { } last when last < after => throw NoSuchEvent(after, last),
            _ => true,
        };

    /// <summary>
    /// First a marker for all that came before the entry, which a reader that has seen those events passes over.
    /// </summary>
    private static StoreEvent[] EventsOf(JournalEntry entry, DateTimeOffset written)
    {
        var announcements = entry.Events.Select(happened => happened.Announced).OfType<Announcement>().ToList();
        var pruned = new StoreEvent(entry.LastAnnouncement - announcements.Count, StoreEventKind.HistoryPruned, entry.TimeMs)
        {
            Time = written,
            Text = "The events up to this number have been pruned.",
        };
        return [pruned, .. announcements.Select(announced => PublicForms.ToEvent(announced, written))];
    }

    /// <summary>The first entry that reaches past an announcement, or else the last.</summary>
    private static long Seek(JournalReader journal, long after)
    {
        var (low, high) = (journal.FirstNumber ?? 1, journal.LastNumber ?? 1);
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            (low, high) = journal.Page(middle, 1)[0].Entry.LastAnnouncement > after ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    private Task<T> InTurnAsync<T>(Func<T> read, CancellationToken cancellation) =>
        Task
            .Factory.StartNew(read, cancellation, TaskCreationOptions.RunContinuationsAsynchronously, turns)
            .WaitAsync(cancellation);

    private long? ReadLastEvent() =>
        TryRead<long?>(connection => new JournalReader(connection, MachineId.Coordinator).Last()?.LastAnnouncement ?? 0);

    private List<Row> Read(Row? last, long after)
    {
        if (last is null || !tail.Exists(last.IsSameEntry))
        {
            var page = Query(last, after);
            if (page.Count > 0 && (tail.Count == 0 || page[^1].Number > tail[^1].Number))
            {
                tail.Clear();
                tail.AddRange(page);
            }

            return page;
        }

        if (Stopwatch.GetElapsedTime(tailReadAt) >= Gather / 2)
        {
            try
            {
                var more = Query(tail[^1], after);
                tailReadAt = more.Count < PageSize ? Stopwatch.GetTimestamp() : 0;
                tail.AddRange(more);
            }
            catch (ArgumentOutOfRangeException)
            {
                // The tail holds lost entries. This reader may not have come to them yet.
                tail.Clear();
                return Read(last, after);
            }
        }

        var wanted = tail.Where(entry => entry.Number > last.Number).Take(PageSize).ToList();
        tail.RemoveRange(0, Math.Max(0, tail.Count - (2 * PageSize)));
        return wanted;
    }

    /// <summary>Reads the last entry again with the next ones, since a journal that has gone back reuses numbers.</summary>
    private List<Row> Query(Row? last, long after) =>
        TryRead(connection =>
        {
            var journal = new JournalReader(connection, MachineId.Coordinator);
            var page = journal
                .Page(last?.Number ?? Seek(journal, after), last is null ? PageSize : PageSize + 1)
                .ConvertAll(row => new Row(row.Number, row.Written, EventsOf(row.Entry, row.Written)));
            var isPruned = page.Count > 0 && page[0].Number > last?.Number;
            if (last is not null && !isPruned && page.RemoveAll(last.IsSameEntry) == 0)
            {
                throw new ArgumentOutOfRangeException(
                    null,
                    $"The journal has gone back, and may have lost events up to {after}. Start again from the lists."
                );
            }

            if (page.Count > 0)
            {
                database.AwaitStandbys(connection);
            }

            return page;
        }) ?? [];

    private T? TryRead<T>(Func<DbConnection, T> read)
    {
        try
        {
            using var connection = database.Connect();
            var found = read(connection);
            hasWarned = false;
            return found;
        }
        catch (Exception problem) when (Database.IsOutage(problem))
        {
            if (!hasWarned)
            {
                hasWarned = true;
                warn(problem.Message);
            }

            return default;
        }
    }

    /// <summary>One entry of the coordinator's journal, with its events.</summary>
    private sealed record Row(long Number, DateTimeOffset Written, StoreEvent[] Events)
    {
        public bool IsSameEntry(Row other) => (Number, Written) == (other.Number, other.Written);
    }
}
