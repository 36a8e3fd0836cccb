using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace AreaActors.TestSupport;

/// <summary>A call that can be sent again. A change has an idempotency key.</summary>
internal sealed record HttpCall(HttpMethod Method, string Path, JsonObject? Body, string? Key)
{
    public static HttpCall Get(string path) => new(HttpMethod.Get, path, null, null);
}

internal sealed record HttpAnswer(HttpStatusCode Status, string Text, bool HasRetryAfter)
{
    public bool Succeeded => (int)Status is >= 200 and < 300;

    public JsonNode Json => JsonNode.Parse(Text)!;
}

internal static class Http
{
    /// <summary>Its time-out is longer than the store's own, so only a frozen node reaches it.</summary>
    public static HttpClient Client { get; } =
        new(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(8) };

    /// <summary>Sends a call once. Null if the connection died or no answer came.</summary>
    public static async Task<HttpAnswer?> TrySendAsync(Uri node, HttpCall call, CancellationToken cancellation = default)
    {
        using var request = new HttpRequestMessage(call.Method, new Uri(node, call.Path))
        {
            Content = call.Body is null ? null : JsonContent.Create(call.Body),
        };
        if (call.Key is not null)
        {
            request.Headers.Add("Idempotency-Key", call.Key);
        }

        try
        {
            using var response = await Client.SendAsync(request, cancellation);
            return new HttpAnswer(
                response.StatusCode,
                await response.Content.ReadAsStringAsync(cancellation),
                response.Headers.RetryAfter is not null
            );
        }
        catch (Exception problem) when (IsLostConnection(problem) && !cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    public static bool IsLostConnection(Exception problem) =>
        problem is HttpRequestException or IOException or SocketException or OperationCanceledException;
}
