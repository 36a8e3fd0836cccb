namespace AreaActors.Domain.Areas.Drafts;

/// <summary>A sentence that says what cannot go on and why, with those whom it concerns.</summary>
internal sealed record Holdup(string Text)
{
    public string Bag { get; init; } = "";

    /// <summary>Every bag in this input's queue is held up.</summary>
    public string Input { get; init; } = "";

    public IReadOnlyList<long> Requests { get; init; } = [];

    /// <summary>All the area's queues and shares are held up.</summary>
    public bool StopsTheArea { get; init; }
}
