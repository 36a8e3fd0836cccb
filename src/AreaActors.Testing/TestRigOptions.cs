using AreaActors.Actors;
using AreaActors.Planning;

namespace AreaActors.Testing;

/// <summary>How a test's store starts, and what goes wrong in it.</summary>
public sealed record TestRigOptions
{
    /// <summary>
    /// The floor plan. With none, a <see cref="Picture"/> is one area, with the input I1 on the first open cell of its bottom
    /// row and the output O1 on the last. With neither, the store is 11 by 4 cells, with A1, A2, I1, O1 and O2.
    /// </summary>
    public Layout? Layout { get; init; }

    /// <summary>
    /// The grid at the start, as <see cref="Puzzle"/> reads it. Each <c>T</c> is one of <see cref="Bags"/>. An <c>o</c> is a bag
    /// of the flight <c>other</c>, named after its cell, such as <c>o-3-2</c>.
    /// </summary>
    public string? Picture { get; init; }

    /// <summary>The bag on each <c>T</c> of the picture, in reading order.</summary>
    public IReadOnlyList<(string Bag, string Flight)> Bags { get; init; } = [];

    /// <summary>
    /// The kinds of fault that the seed draws, as <c>sweep --faults</c> takes them, such as <c>all</c> or <c>lose,stall</c>.
    /// </summary>
    public string Faults { get; init; } = "none";

    /// <summary>The same seed and calls give the same run.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>If set, only these of the seed's faults happen. A failed run over seeds gives their names.</summary>
    public IReadOnlyList<string>? OnlyFaults { get; init; }

    /// <summary>The date at which the clock starts.</summary>
    public DateTimeOffset Start { get; init; } = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>
    /// Sets the strategy, the queue limit and the times. The database, the speed and the cluster mean nothing here.
    /// </summary>
    public Action<ShuttleStoreOptions>? Configure { get; init; }
}
