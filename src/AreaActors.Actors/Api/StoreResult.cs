using System.Collections;
using System.Diagnostics.CodeAnalysis;
using AreaActors.Actors.Api;

namespace AreaActors.Actors;

/// <summary>Why a call was not carried out.</summary>
public enum RefusalKind
{
    /// <summary>No such bag or request is known.</summary>
    NotFound,

    /// <summary>The bag's or request's state does not allow it.</summary>
    Conflict,

    /// <summary>An argument is wrong, such as an unknown input or a cell off the grid.</summary>
    Invalid,

    /// <summary>The idempotency key was first used for a different call.</summary>
    KeyReused,

    /// <summary>The input's queue is at <see cref="ShuttleStoreOptions.MaxQueueLength"/>.</summary>
    QueueFull,

    /// <summary>
    /// The database or a part of the store is away. A change may still take effect: repeat it with the same key.
    /// </summary>
    Unavailable,
}

/// <summary>A call's refusal.</summary>
/// <param name="Kind">What to branch on.</param>
/// <param name="Reason">A sentence fit to show.</param>
public sealed record Refusal(RefusalKind Kind, string Reason);

/// <summary>An answer or a refusal.</summary>
/// <typeparam name="T">The answer's type.</typeparam>
public sealed record StoreResult<T>
{
    /// <summary>An answer.</summary>
    /// <param name="value">What the call gave.</param>
    public StoreResult(T value) => Value = value;

    /// <summary>A refusal.</summary>
    /// <param name="refusal">Why the call was not carried out.</param>
    public StoreResult(Refusal refusal) => Refusal = refusal;

    /// <summary>Whether there is a <see cref="Value"/> and no <see cref="Refusal"/>.</summary>
    [MemberNotNullWhen(true, nameof(Value))]
    [MemberNotNullWhen(false, nameof(Refusal))]
    public bool Succeeded => Refusal is null;

    /// <summary>The answer, if the call succeeded.</summary>
    public T? Value { get; }

    /// <summary>The refusal, if it did not.</summary>
    public Refusal? Refusal { get; }

    // A list cannot be stored as a ValueList, since T may be any type of list.
    private object? Compared => Value is IEnumerable items and not string ? new ValueList<object?>([.. items]) : Value;

    /// <summary>Whether both have equal answers or equal refusals. Lists are compared item by item.</summary>
    /// <param name="other">The other result.</param>
    public bool Equals(StoreResult<T>? other) =>
        other is not null && Refusal == other.Refusal && Equals(Compared, other.Compared);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Refusal, Compared);

    /// <inheritdoc/>
    public override string ToString() => $"StoreResult {{ Succeeded = {Succeeded}, Value = {Compared}, Refusal = {Refusal} }}";
}
