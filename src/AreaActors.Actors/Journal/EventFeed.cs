using System.Runtime.CompilerServices;
using AreaActors.Domain.Protocol;

namespace AreaActors.Actors;

/// <summary>The store's event stream, read from the announcements in the coordinator's journal. Each reader pulls at its own pace.</summary>
/// <param name="database">The store's.</param>
/// <param name="announced">Raised when a coordinator on this node has journalled an announcement.</param>
internal sealed class EventFeed(Database database, Signal announced)
{
    private const int PageSize = 200;

    // How often a reader looks for the announcements of a coordinator on another node, or for the database's return.
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    // Under load, a reader that has caught up lets entries gather for this long.
    private static readonly TimeSpan Gather = TimeSpan.FromMilliseconds(25);

    // Readers queue here, so however many there are, they take few connections and threads from the store.
    private static readonly ConcurrentExclusiveSchedulerPair Turns = new(TaskScheduler.Default, 1);

    /// <summary>Ends quietly once <paramref name="stopping"/> is cancelled.</summary>
    public async IAsyncEnumerable<StoreEvent> ReadAsync(long after, CancellationToken stopping, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stopping, cancellation);
        long? next = null;
        while (!stopping.IsCancellationRequested)
        {
            var news = announced.Next;
            var page = await Task.Factory.StartNew(() => Read(next, after), cancellation, TaskCreationOptions.RunContinuationsAsynchronously, Turns.ExclusiveScheduler)
                .ConfigureAwait(false);
            foreach (var (number, entry) in page)
            {
                next = number + 1;
                foreach (var happened in EventsOf(entry).Where(happened => happened.Number > after))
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

    /// <summary>First a marker for all that came before the entry, which a reader that has seen those events passes over.</summary>
    private static IEnumerable<StoreEvent> EventsOf(JournalEntry entry)
    {
        var announcements = entry.Events.Select(happened => happened.Announced).OfType<Announcement>().ToList();
        var pruned = new StoreEvent(entry.LastAnnouncement - announcements.Count, StoreEventKind.HistoryPruned, entry.TimeMs)
        {
            Text = "The events up to this number have been pruned.",
        };
        return announcements.Select(PublicForms.ToEvent).Prepend(pruned);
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

    private List<(long Number, JournalEntry Entry)> Read(long? next, long after)
    {
        try
        {
            using var connection = database.Connect();
            var journal = new JournalReader(connection, MachineId.Coordinator);
            return journal.Page(next ?? Seek(journal, after), PageSize);
        }
        catch (Exception problem) when (Database.IsOutage(problem))
        {
            return [];
        }
    }
}
