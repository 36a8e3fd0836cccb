using System.Diagnostics;
using System.Net;
using System.Text.Json;

namespace AreaActors.TestSupport;

internal sealed record AreaNode(string Id, string? Node);

internal sealed record StatusSeen(
    int Queued,
    int Stored,
    long Delivered,
    int OpenRequests,
    IReadOnlyList<AreaNode> Areas,
    long LastEvent,
    long TimeMs
);

/// <summary>
/// Calls a store as a careful client would: each node in turn, and again with the same key after a 503 or a dead connection.
/// It passes over a dead node at once, as a load balancer does, and pauses only after a 503 or when none has answered.
/// </summary>
internal sealed class StoreClient(params IReadOnlyList<Uri> nodes)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private int turn;
    private int unavailable;
    private int unanswered;

    /// <summary>How many tries got 503.</summary>
    public int Unavailable => Volatile.Read(ref unavailable);

    /// <summary>How many tries got no answer.</summary>
    public int Unanswered => Volatile.Read(ref unanswered);

    public Uri NextNode() => nodes[Interlocked.Increment(ref turn) % nodes.Count];

    /// <summary>The first answer that is final.</summary>
    public async Task<HttpAnswer> SendAsync(HttpCall call, CancellationToken cancellation = default)
    {
        var (waited, first) = (Stopwatch.StartNew(), Interlocked.Increment(ref turn));
        for (var tries = 1; ; tries++)
        {
            var answer = await Http.TrySendAsync(nodes[(first + tries) % nodes.Count], call, cancellation);
            if (answer is { Status: not HttpStatusCode.ServiceUnavailable })
            {
                return answer;
            }

            Interlocked.Increment(ref answer is null ? ref unanswered : ref unavailable);
            if (answer is { HasRetryAfter: false })
            {
                throw new InvalidOperationException($"{call.Method} {call.Path} got 503 without Retry-After.");
            }

            if (waited.Elapsed > Wait.Timeout)
            {
                throw new TimeoutException(
                    $"{call.Method} {call.Path} was never served. The last answer: {answer?.Text ?? "none"}"
                );
            }

            if (answer is not null || tries % nodes.Count == 0)
            {
                await Task.Delay(Pause, cancellation);
            }
        }
    }

    /// <summary>The same, for a call that must not be refused.</summary>
    public async Task<HttpAnswer> DemandAsync(HttpCall call, CancellationToken cancellation = default) =>
        await SendAsync(call, cancellation) is var answer && answer.Succeeded
            ? answer
            : throw new InvalidOperationException($"{call.Method} {call.Path} was refused: {answer.Text}");

    public async Task<StatusSeen> StatusAsync() =>
        JsonSerializer.Deserialize<StatusSeen>((await DemandAsync(HttpCall.Get("/v1/status"))).Text, JsonSerializerOptions.Web)!;

    /// <summary>
    /// Waits until no bag is queued and no request is open, for as long as the store keeps getting on with them.
    /// </summary>
    public async Task<StatusSeen> SettleAsync()
    {
        var status = await StatusAsync();
        while (status is not { Queued: 0, OpenRequests: 0 })
        {
            var before = status;
            await Wait.UntilAsync($"the store gets on from {before}", async () =>
                (status = await StatusAsync()).LastEvent > before.LastEvent
            );
        }

        return status;
    }
}
