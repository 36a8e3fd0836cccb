using AreaActors.Planning;

namespace AreaActors.Files.Traces;

internal enum TraceKind : byte
{
    Enter,
    Move,
    Leave,
    Adopt,
    Relocate,
    Remove,
}

/// <summary>One thing that a shuttle did or a person did to it, in the floor's own time. A trace is a list of these in any order.</summary>
internal readonly record struct TraceRecord(TraceKind Kind, long TimeMs, string Bag)
{
    /// <summary>The input of an enter, or the output of a leave.</summary>
    public string Port { get; init; } = "";

    public Cell From { get; init; }

    public Cell To { get; init; }

    /// <summary>When a move ended.</summary>
    public long EndMs { get; init; }

    /// <summary>The request that a leave served: 7 stands for R7.</summary>
    public long Request { get; init; }

    public static TraceRecord Enter(long timeMs, string bag, string input) => new(TraceKind.Enter, timeMs, bag) { Port = input };

    public static TraceRecord Move(long startMs, string bag, Cell from, Cell to, long endMs) =>
        new(TraceKind.Move, startMs, bag)
        {
            From = from,
            To = to,
            EndMs = endMs,
        };

    public static TraceRecord Leave(long timeMs, string bag, string output, long request) =>
        new(TraceKind.Leave, timeMs, bag) { Port = output, Request = request };

    /// <summary>An adoption or a relocation onto a cell, or a removal.</summary>
    public static TraceRecord ByHand(TraceKind kind, long timeMs, string bag, Cell to = default) =>
        new(kind, timeMs, bag) { To = to };
}
