using System.Diagnostics;

namespace AreaActors.Actors;

/// <summary>The source of the store's spans, and the text in which a call takes its trace to the coordinator's node.</summary>
internal static class StoreTraces
{
    public const string Name = "AreaActors";

    // W3C Trace Context asks that this much be passed on. A caller's longer one must not outgrow a network frame.
    private const int LongestTraceState = 512;

    public static ActivitySource Source { get; } = new(Name);

    /// <summary>Empty unless the call under way has a span.</summary>
    public static string CurrentContext() =>
        Activity.Current is { IdFormat: ActivityIdFormat.W3C } span && span.Source == Source
            ? $"{span.Id} {(span.TraceStateString?.Length <= LongestTraceState ? span.TraceStateString : "")}"
            : "";

    public static ActivityContext? ParseContext(string text) =>
        text.Split(' ', 2) is [var parent, var state]
        && ActivityContext.TryParse(parent, state.Length > 0 ? state : null, isRemote: true, out var context)
            ? context
            : null;
}
