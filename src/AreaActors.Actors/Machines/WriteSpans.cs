using System.Diagnostics;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Actors.Machines;

/// <summary>
/// Gives each traced call a span for the write that carries it. A call that waits for areas has two: one write takes it in, and
/// a later one settles it.
/// </summary>
internal sealed class WriteSpans
{
    private readonly Dictionary<object, ActivityContext> unanswered = [];
    private readonly HashSet<ActivityContext> arrived = [];
    private ActivityContext[] carried = [];
    private DateTimeOffset started;

    /// <summary>Takes the trace off the call, since the machine journals calls as it gets them.</summary>
    public void Take(Call? call, object? caller)
    {
        if (call is not { Trace.Length: > 0 })
        {
            return;
        }

        if (caller is not null && StoreTraces.Source.HasListeners() && StoreTraces.ParseContext(call.Trace) is { } context)
        {
            unanswered[caller] = context;
            arrived.Add(context);
        }

        call.Trace = "";
    }

    /// <summary>For every commit, also one with nothing to write.</summary>
    public void Begin(Commit commit)
    {
        if (unanswered.Count == 0)
        {
            return;
        }

        foreach (var (caller, _) in commit.Replies)
        {
            if (unanswered.Remove(caller, out var context))
            {
                arrived.Add(context);
            }
        }

        (carried, started) = (commit.Entry is null ? [] : [.. arrived], DateTimeOffset.UtcNow);
        arrived.Clear();
    }

    /// <summary>The spans are made afterwards, so that none is ever current on an actor's thread.</summary>
    public void End(Exception? failure = null)
    {
        foreach (var call in carried)
        {
            using var span = StoreTraces.Source.StartActivity("journal write", ActivityKind.Internal, call, startTime: started);
            if (failure is not null)
            {
                span?.SetStatus(ActivityStatusCode.Error, failure.GetBaseException().Message);
            }
        }

        carried = [];
    }
}
