using System.Diagnostics;
using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization;
using AreaActors.Planning;
using Microsoft.AspNetCore.Mvc;

namespace AreaActors.Web.Http;

/// <summary>A store's last word on a call: the body of its answer, or else why it refuses.</summary>
internal sealed record StoreAnswer(HttpStatusCode Status, string Text)
{
    public bool Succeeded => (int)Status is >= 200 and < 300;
}

/// <summary>Calls a store over HTTP, and repeats each call with the same idempotency key until it is answered or refused.</summary>
/// <param name="store">Its address, which may have a path if it is behind a proxy.</param>
/// <param name="key">The bearer key.</param>
/// <param name="keyVariable">Where the user sets that key.</param>
/// <param name="log">Gets a line when the store is away, and one when it is back.</param>
internal sealed class RetryingClient(Uri store, string? key, string keyVariable, TextWriter log) : IDisposable
{
    public const string KeyHeader = "Idempotency-Key";

    /// <summary>A bag's id may be <c>..</c>, which must reach the store as it is.</summary>
    private static readonly UriCreationOptions AsWritten = new() { DangerousDisablePathAndQueryCanonicalization = true };

    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(250);

    /// <summary>A newer store may say more than this client knows.</summary>
    private static readonly JsonSerializerOptions Json = new(WireJson.Options)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Skip,
    };

    private readonly TextWriter log = TextWriter.Synchronized(log);
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = !store.IsLoopback, AllowAutoRedirect = false })
    {
        Timeout = TimeSpan.FromSeconds(20),
        DefaultRequestHeaders = { Authorization = key is null ? null : new AuthenticationHeaderValue("Bearer", key) },
    };
    private bool isWaiting;

    public string Address { get; } = store.GetLeftPart(UriPartial.Path).TrimEnd('/');

    /// <summary>For how long one call is repeated.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.MaxValue;

    public async Task<T> GetAsync<T>(string path, CancellationToken cancellation) =>
        JsonSerializer.Deserialize<T>(await DemandAsync(HttpMethod.Get, path, null, cancellation), Json)!;

    /// <exception cref="BadInputException">The call is refused.</exception>
    public async Task<string> DemandAsync(HttpMethod method, string path, object? body, CancellationToken cancellation) =>
        await SendAsync(method, path, body, cancellation) is var answer && answer.Succeeded
            ? answer.Text
            : throw new BadInputException($"{Address}{path}: {answer.Text}");

    /// <exception cref="BadInputException">The key does not allow the call, or the store stays away.</exception>
    public async Task<StoreAnswer> SendAsync(HttpMethod method, string path, object? body, CancellationToken cancellation)
    {
        var (waited, idempotencyKey) = (Stopwatch.StartNew(), Guid.NewGuid().ToString("N"));
        while (true)
        {
            using var request = new HttpRequestMessage(method, new Uri(Address + path, AsWritten))
            {
                Content = body is null ? null : JsonContent.Create(body, body.GetType(), options: Json),
                Headers = { { KeyHeader, idempotencyKey } },
            };
            var answer = await TryAsync(request, cancellation);
            switch (answer.Status)
            {
                case HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden:
                    throw new BadInputException($"{Address}: {answer.Text} Set it in {keyVariable}.");
                case < HttpStatusCode.InternalServerError
                and not (HttpStatusCode.TooManyRequests or HttpStatusCode.RequestTimeout):
                    Tell(waiting: false, "The store answers again.");
                    return answer;
                case var _ when waited.Elapsed >= Timeout:
                    throw new BadInputException(
                        $"The store at {Address} does not answer. Check --url, and that it runs. {answer.Text}"
                    );
                default:
                    Tell(waiting: true, $"Waiting for the store: {answer.Text}");
                    await Task.Delay(RetryAfter, cancellation);
                    break;
            }
        }
    }

    public void Dispose() => http.Dispose();

    private async Task<StoreAnswer> TryAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        try
        {
            using var response = await http.SendAsync(request, cancellation);
            var text = await response.Content.ReadAsStringAsync(cancellation);
            return new StoreAnswer(response.StatusCode, response.IsSuccessStatusCode ? text : Describe(response, text));
        }
        catch (Exception problem) when (problem is HttpRequestException or TaskCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            return new StoreAnswer(HttpStatusCode.ServiceUnavailable, problem.Message);
        }
    }

    private static string Describe(HttpResponseMessage response, string text) =>
        (
            response.Content.Headers.ContentType?.MediaType == "application/problem+json"
                ? JsonSerializer.Deserialize<ProblemDetails>(text, Json)?.Detail
                : null
        ) ?? $"It answers {(int)response.StatusCode}.";

    private void Tell(bool waiting, string line)
    {
        if (Interlocked.Exchange(ref isWaiting, waiting) != waiting)
        {
            log.WriteLine(line);
        }
    }
}
