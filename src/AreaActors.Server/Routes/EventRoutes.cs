using System.Globalization;
using System.Text.Json;
using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Server.Http;
using AreaActors.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;

namespace AreaActors.Server.Routes;

internal sealed record EventAnswer(
    long Id,
    StoreEventKind Type,
    long TimeMs,
    DateTimeOffset Time,
    string? Bag = null,
    string? Flight = null,
    string? Request = null,
    int[]? Cell = null,
    string? Text = null,
    string? Area = null,
    string? By = null,
    long? Alarm = null,
    AlarmKind? AlarmKind = null,
    string? Input = null,
    string? Output = null,
    int? Owed = null,
    string? Sequence = null
);

internal static class EventRoutes
{
    /// <summary>Keeps proxies from closing a quiet stream, and finds the readers that have gone.</summary>
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    private static readonly TimeSpan CheckTimeout = TimeSpan.FromSeconds(5);

    public static void MapEvents(this IEndpointRouteBuilder routes) =>
        routes
            .MapGet("/events", StreamAsync)
            .RequireRateLimiting(Limits.Streams)
            .Produces<EventAnswer>(contentType: "text/event-stream")
            .WithTags("Store")
            .WithName("readEvents")
            .WithSummary("Server-sent events")
            .WithDescription(
                "Every event after the one named by Last-Event-ID, or else by after, or else from the first; in sequence, with no gap or repeat."
            );

    private static async Task StreamAsync(
        [FromHeader(Name = "Last-Event-ID")] string? lastEventId,
        string? after,
        HttpContext context,
        IShuttleStore store,
        IStoreNode node,
        IHostApplicationLifetime lifetime
    )
    {
        var start = await StartAsync(lastEventId?.OrNull() ?? after ?? "0", node, context.RequestAborted);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping);
        context.Response.ContentType = "text/event-stream";
        context.Response.Headers["X-Accel-Buffering"] = "no";
        try
        {
            await CopyAsync(store.ReadEventsAsync(start, ending.Token), context.Response, ending);
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // The reader has gone, or the server is stopping and the reader will resume elsewhere.
        }
        catch (ArgumentOutOfRangeException)
        {
            // The id could not be checked in time for the status. The reader is refused when it connects again.
        }
    }

    private static async Task<long> StartAsync(string text, IStoreNode node, CancellationToken cancellation)
    {
        if (!long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var after))
        {
            throw RefusedException.Invalid("Last-Event-ID and \"after\" take the id of an event, or 0 for all.");
        }

        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(CheckTimeout);
        try
        {
            await node.HasReachedEventAsync(after, limit.Token);
        }
        catch (ArgumentOutOfRangeException beyond)
        {
            throw RefusedException.Invalid(beyond.Message);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // An EventSource gives up for good at any status but 200, so the stream opens whatever is away, and waits.
        }

        return after;
    }

    private static async Task CopyAsync(
        IAsyncEnumerable<StoreEvent> events,
        HttpResponse response,
        CancellationTokenSource ending
    )
    {
        await response.WriteAsync(": open\n\nretry: 1000\n\n", ending.Token);
        await using var reader = events.GetAsyncEnumerator(ending.Token);
        var next = reader.MoveNextAsync().AsTask();
        try
        {
            while (true)
            {
                await ((Task)next).WaitAsync(Heartbeat, ending.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (!next.IsCompleted)
                {
                    await response.WriteAsync(": still here\n\n", ending.Token);
                }
                else if (await next)
                {
                    await response.WriteAsync(Format(reader.Current), ending.Token);
                    next = reader.MoveNextAsync().AsTask();
                }
                else
                {
                    return;
                }

                ending.Token.ThrowIfCancellationRequested();
            }
        }
        finally
        {
            // An enumerator may not be disposed of while it is being advanced.
            await ending.CancelAsync();
            await ((Task)next).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static string Format(StoreEvent told)
    {
        var answer = new EventAnswer(
            told.Number,
            told.Kind,
            told.TimeMs,
            told.Time,
            told.Bag,
            told.Flight,
            told.Request,
            told.Cell?.ToPair(),
            told.Text,
            told.Area,
            told.By,
            told.Alarm,
            told.AlarmKind,
            told.Input,
            told.Output,
            told.Owed,
            told.Sequence
        );
        var type = JsonNamingPolicy.CamelCase.ConvertName(told.Kind.ToString());
        return $"id: {told.Number}\nevent: {type}\ndata: {JsonSerializer.Serialize(answer, WireJson.Options)}\n\n";
    }
}
