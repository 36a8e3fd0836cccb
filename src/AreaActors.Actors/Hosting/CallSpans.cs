using System.Diagnostics;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Text;

namespace AreaActors.Actors.Hosting;

/// <summary>Gives a change or a look-up a span in its caller's trace.</summary>
internal static class CallSpans
{
    public static Task<StoreResult<Reply>> ChangeAsync(Command.Types.Kind action, Func<Task<StoreResult<Reply>>> call) =>
        StoreTraces.Source.HasListeners() ? TraceAsync($"change {action}", call) : call();

    public static Task<StoreResult<T>> LookUpAsync<T>(Query.Types.Kind topic, Func<Task<StoreResult<T>>> call) =>
        StoreTraces.Source.HasListeners() ? TraceAsync($"look up {topic}", call) : call();

    private static async Task<StoreResult<T>> TraceAsync<T>(string name, Func<Task<StoreResult<T>>> call)
    {
        using var span = StoreTraces.Source.StartActivity(name);
        try
        {
            var result = await call();
            if (span is { IsAllDataRequested: true })
            {
                Describe(span, result.Refusal ?? (object?)result.Value);
            }

            return result;
        }
        catch (Exception problem)
        {
            span?.SetStatus(ActivityStatusCode.Error, problem.Message);
            throw;
        }
    }

    // Only Unavailable is an error. Any other refusal is a sound answer, as a 4xx is to a server.
    private static void Describe(Activity span, object? answer) =>
        _ = answer switch
        {
            Refusal { Kind: RefusalKind.Unavailable } away => span.SetTag("areaactors.refusal", $"{away.Kind}")
                .SetStatus(ActivityStatusCode.Error, away.Reason),
            Refusal refusal => span.SetTag("areaactors.refusal", $"{refusal.Kind}"),
            BagInfo bag => span.SetTag("areaactors.bag", bag.Id),
            RequestInfo request => span.SetTag("areaactors.request", request.Id),
            Reply { Bag: { } bag } => span.SetTag("areaactors.bag", bag.Id),
            Reply { Request: { } request } => span.SetTag("areaactors.request", RequestNames.Of(request.Id)),
            Reply { Requests: [var first, ..] } => span.SetTag("areaactors.sequence", first.Sequence),
            _ => span,
        };
}
