using System.Collections.Concurrent;
using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json;

namespace AreaActors.SystemTests;

internal sealed record EventSeen(long Id, string Type, long TimeMs, string? Bag, string? Flight, string? Request);

/// <summary>Keeps every event exactly as it comes, and resumes a broken stream on the next node with Last-Event-ID.</summary>
internal sealed class EventRecorder : IAsyncDisposable
{
    // A frozen node keeps its connections open.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(5);

    private readonly ConcurrentQueue<EventSeen> events = new();
    private readonly CancellationTokenSource ending = new();
    private readonly Task reading;
    private volatile string? lastEventId;
    private int delivered;
    private int streams;

    public EventRecorder(StoreClient client) => reading = Task.Run(() => FollowAsync(client));

    public IReadOnlyCollection<EventSeen> Events => events;

    public int Delivered => Volatile.Read(ref delivered);

    /// <summary>How many connections it has taken so far.</summary>
    public int Streams => Volatile.Read(ref streams);

    public Task ReachAsync(long id) =>
        Wait.UntilAsync($"the stream reaches event {id}", () =>
            reading.IsFaulted ? throw reading.Exception : long.Parse(lastEventId ?? "0") >= id
        );

    public async ValueTask DisposeAsync()
    {
        await ending.CancelAsync();
        await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        ending.Dispose();
    }

    private async Task FollowAsync(StoreClient client)
    {
        while (true)
        {
            try
            {
                await ReadAsync(client.NextNode());
            }
            catch (Exception problem) when (Http.IsLostConnection(problem))
            {
                ending.Token.ThrowIfCancellationRequested();
            }

            await Task.Delay(100, ending.Token);
        }
    }

    private async Task ReadAsync(Uri node)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(ending.Token);
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(node, "/v1/events"));
        if (lastEventId is not null)
        {
            request.Headers.Add("Last-Event-ID", lastEventId);
        }

        using var response = await Http.Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, silence.Token);
        if (response.StatusCode == HttpStatusCode.ServiceUnavailable)
        {
            return;
        }

        Assert.True(response.IsSuccessStatusCode, $"The stream cannot resume after event {lastEventId}: {response.StatusCode}");
        Interlocked.Increment(ref streams);
        silence.CancelAfter(LongestSilence);
        await foreach (
            var item in SseParser.Create(await response.Content.ReadAsStreamAsync(silence.Token)).EnumerateAsync(silence.Token)
        )
        {
            events.Enqueue(JsonSerializer.Deserialize<EventSeen>(item.Data, JsonSerializerOptions.Web)!);
            Interlocked.Add(ref delivered, item.EventType == "bagDelivered" ? 1 : 0);
            lastEventId = item.EventId;
            silence.CancelAfter(LongestSilence);
        }
    }
}
