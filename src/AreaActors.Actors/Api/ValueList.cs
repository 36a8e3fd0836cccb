using System.Collections.ObjectModel;

namespace AreaActors.Actors.Api;

/// <summary>A list that is equal to one with equal items, and shows them, so that a record which holds it does too.</summary>
internal sealed class ValueList<T>(T[] items) : ReadOnlyCollection<T>(items)
{
    public override bool Equals(object? obj) => obj is ValueList<T> other && this.SequenceEqual(other);

    public override int GetHashCode() => this.Aggregate(Count, HashCode.Combine);

    public override string ToString() => $"[{string.Join(", ", this)}]";
}

internal static class ValueList
{
    /// <summary>A copy, so that an answer does not change with the list that it was made from.</summary>
    public static IReadOnlyList<T> Of<T>(IReadOnlyList<T> items) =>
        items is null or ValueList<T> ? items! : new ValueList<T>([.. items]);
}
