namespace AreaActors.Domain.Areas.Drafts;

/// <summary>A sentence that says what cannot go on and why, with the bag, input or requests that it concerns.</summary>
internal sealed record Holdup(string Text)
{
    public string Bag { get; init; } = "";

    /// <summary>Every bag in this input's queue has to wait.</summary>
    public string Input { get; init; } = "";

    public IReadOnlyList<long> Requests { get; init; } = [];

    /// <summary>All the area's queues and shares have to wait.</summary>
    public bool StopsTheArea { get; init; }
}
