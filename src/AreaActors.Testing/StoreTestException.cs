namespace AreaActors.Testing;

/// <summary>A check of a test's store or of a floor has failed. The message says which, and how to see it again.</summary>
public sealed class StoreTestException : Exception
{
    internal StoreTestException(string message, Exception? cause = null)
        : base(message, cause) { }

    /// <summary>From <c>TestRig.ForSeedsAsync</c>: the seed that failed.</summary>
    public long? Seed { get; internal init; }

    /// <summary>
    /// From <c>TestRig.ForSeedsAsync</c>: the faults that it takes, for <see cref="TestRigOptions.OnlyFaults"/>.
    /// </summary>
    public IReadOnlyList<string> Faults { get; internal init; } = [];

    /// <summary>From <c>FloorCheck</c>: the name of the rule that the floor broke.</summary>
    public string? Rule { get; internal init; }
}
