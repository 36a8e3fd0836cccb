using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization;
using AreaActors.Planning;
using AreaActors.Server.Http;
using AreaActors.Server.Settings;
using Microsoft.AspNetCore.Mvc;

namespace AreaActors.Server.Floor;

/// <summary>
/// A controller's side of the floor routes. Every call is safe to repeat, so it is repeated until the store answers.
/// </summary>
internal sealed class FloorClient : IDisposable
{
    private const int WaitSeconds = 10;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(250);

    /// <summary>A newer store may say more than this client knows.</summary>
    private static readonly JsonSerializerOptions Json = new(WireJson.Options)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Skip,
    };

    private readonly HttpClient http;
    private readonly TextWriter log;
    private bool isWaiting;

    public FloorClient(Uri store, string? key, TextWriter log)
    {
        this.log = TextWriter.Synchronized(log);
        http = new HttpClient(new SocketsHttpHandler { UseProxy = !store.IsLoopback, AllowAutoRedirect = false })
        {
            BaseAddress = new Uri($"{store.GetLeftPart(UriPartial.Path).TrimEnd('/')}{FloorRoutes.Prefix}/"),
            Timeout = TimeSpan.FromSeconds(2 * WaitSeconds),
        };
        http.DefaultRequestHeaders.Authorization = key is null ? null : new AuthenticationHeaderValue("Bearer", key);
    }

    public async Task<Layout> GetLayoutAsync(CancellationToken cancellation) =>
        Layout.Parse(await CallAsync("layout", null, cancellation), $"{http.BaseAddress}layout");

    public async Task<OrdersAnswer> WaitForOrdersAsync(string? cursor, CancellationToken cancellation) =>
        JsonSerializer.Deserialize<OrdersAnswer>(
            await CallAsync($"orders?wait={WaitSeconds}&cursor={cursor}", null, cancellation),
            Json
        )!;

    public Task ReportAsync(IReadOnlyList<ReportBody> reports, CancellationToken cancellation) =>
        CallAsync("reports", new ReportsBody(reports), cancellation);

    public void Dispose() => http.Dispose();

    private async Task<string> CallAsync(string path, ReportsBody? body, CancellationToken cancellation)
    {
        while (true)
        {
            string reason;
            try
            {
                using var response = await (
                    body is null ? http.GetAsync(path, cancellation) : http.PostAsJsonAsync(path, body, Json, cancellation)
                );
                var text = await response.Content.ReadAsStringAsync(cancellation);
                if (response.IsSuccessStatusCode)
                {
                    Tell(waiting: false, "The store answers again.");
                    return text;
                }

                reason = Describe(response, text);
                if (
                    response.StatusCode
                    is < HttpStatusCode.InternalServerError
                        and not (HttpStatusCode.TooManyRequests or HttpStatusCode.RequestTimeout)
                )
                {
                    var remedy =
                        response.StatusCode == HttpStatusCode.Unauthorized
                            ? $" Set it in {ServerSettings.FloorKeyVariable}."
                            : "";
                    throw new BadInputException($"{http.BaseAddress}: {reason}{remedy}");
                }
            }
            catch (Exception problem) when (problem is HttpRequestException or TaskCanceledException)
            {
                cancellation.ThrowIfCancellationRequested();
                reason = problem.Message;
            }

            Tell(waiting: true, $"Waiting for the store: {reason}");
            await Task.Delay(RetryAfter, cancellation);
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
