using System.Threading.Channels;

namespace AreaActors.Vda5050.Hosting;

/// <summary>Hands items from any thread to one loop, which takes them in batches.</summary>
internal sealed class Mailbox<T>
{
    private readonly Queue<T> items = new();
    private readonly Channel<bool> bell = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    /// <summary>Empties the list into the mailbox.</summary>
    public void MoveFrom(List<T> outbox)
    {
        if (outbox.Count > 0)
        {
            lock (items)
            {
                outbox.ForEach(items.Enqueue);
            }

            outbox.Clear();
            Wake();
        }
    }

    public void Wake() => bell.Writer.TryWrite(true);

    public List<T> Take(int most)
    {
        lock (items)
        {
            List<T> batch = [.. Enumerable.Range(0, Math.Min(most, items.Count)).Select(_ => items.Dequeue())];
            if (items.Count > 0)
            {
                Wake();
            }

            return batch;
        }
    }

    /// <summary>The batch may be empty.</summary>
    public async Task<List<T>> WaitAsync(int most, CancellationToken cancellation)
    {
        await bell.Reader.ReadAsync(cancellation);
        return Take(most);
    }
}
