using System.Net.ServerSentEvents;

namespace AreaActors.Server.Tests;

internal sealed class EventStream(HttpResponseMessage response, Stream body) : IDisposable
{
    private readonly IAsyncEnumerator<SseItem<string>> items = SseParser.Create(body).EnumerateAsync().GetAsyncEnumerator();

    public static async Task<EventStream> OpenAsync(
        TestStore store,
        string query = "",
        params (string Name, string Value)[] headers
    )
    {
        using var request = store.Request("GET", $"/v1/events{query}", null, headers);
        var response = (await store.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead)).EnsureSuccessStatusCode();
        Assert.Equal("text/event-stream", response.Content.Headers.ContentType?.MediaType);
        return new EventStream(response, await response.Content.ReadAsStreamAsync());
    }

    /// <summary>Up to and including the first event of a type; or, with no type, up to the stream's end.</summary>
    public async Task<List<SseItem<string>>> ReadUntilAsync(string? type)
    {
        var read = new List<SseItem<string>>();
        while ((read.Count == 0 || read[^1].EventType != type) && await items.MoveNextAsync().AsTask().WaitAsync(Wait.Timeout))
        {
            read.Add(items.Current);
        }

        return read;
    }

    public void Dispose() => response.Dispose();
}
