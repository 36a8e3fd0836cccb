using AreaActors.Planning;

namespace AreaActors.Files.Workloads;

internal enum RowKind
{
    Arrive,
    Request,
    Fetch,
    Rebook,
    Cancel,
    Block,
    Unblock,
    Remove,
    Relocate,
    Adopt,
    Pause,
    Resume,
    Redirect,

    // The number between is that of a call which no row makes.
    Drain = 14,
    Refill,
    Hold = 40,
    Release,
    Clear = 50,
}

/// <summary>One row of a workload. A workload is a list of these in the order in which they take effect.</summary>
internal sealed record WorkloadRow(long TimeMs, RowKind Kind)
{
    public string Bag { get; init; } = "";

    public string Flight { get; init; } = "";

    public string Input { get; init; } = "";

    /// <summary>For a request, null asks for all of the flight. For a cancel, how many bags the request keeps in all.</summary>
    public int? Count { get; init; }

    public long? DueMs { get; init; }

    public Cell Cell { get; init; }

    /// <summary>The request to cancel or redirect: 7 stands for R7.</summary>
    public long Request { get; init; }

    /// <summary>The only output that a request's bags may leave by, or empty for any.</summary>
    public string Output { get; init; } = "";

    public int Priority
    {
        get => GivenPriority ?? 0;
        init => GivenPriority = value == 0 ? null : value;
    }

    /// <summary>Tells a redirect that sets the priority to 0 from one that leaves it as it is.</summary>
    public int? GivenPriority { get; init; }

    /// <summary>When a request opens, if that is not at once.</summary>
    public long? NotBeforeMs { get; init; }

    public string Sequence { get; init; } = "";

    /// <summary>For a fetch: its bag leaves although it is held.</summary>
    public bool EvenIfHeld { get; init; }

    /// <summary>The area or deck to pause or resume, or empty for all. What to drain, clear or refill, if not a cell.</summary>
    public string Area { get; init; } = "";

    /// <summary>The line of the file that the row came from, or 0.</summary>
    public int Line { get; init; }
}
