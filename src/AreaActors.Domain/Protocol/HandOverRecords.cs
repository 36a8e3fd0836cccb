using AreaActors.Planning;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.Protocol;

/// <summary>Why a bag crosses a border.</summary>
internal enum HandOverReason
{
    /// <summary>The sender has no place for it.</summary>
    Overflow,

    /// <summary>The neighbour is the cheaper place.</summary>
    Balance,

    /// <summary>It is owed and cut off from the sender's outputs, and the receiver can get it out.</summary>
    Rescue,

    /// <summary>The same, but the receiver need only lead on.</summary>
    Transit,

    /// <summary>It makes way, or goes its own, in a plan for several areas.</summary>
    JointPlan,

    /// <summary>It is on its way to a named output.</summary>
    Delivery,

    /// <summary>The sender is full, and makes space for a bag from its other side.</summary>
    Onward = -1,
}

internal sealed partial class HandOver
{
    public const int SenderShift = 40;

    /// <summary>In place of a row's steps: the bag cannot get there.</summary>
    public const int NoWay = -1;

    /// <summary>The same, but a bag that came back in on that row could reach an output.</summary>
    public const int WayBack = -2;

    public int Sender => (int)(Id >> SenderShift);

    /// <summary>An onward hand-over is stored as an overflow that names the one it makes space for.</summary>
    public HandOverReason Reason => MakesSpaceFor != 0 ? HandOverReason.Onward : (HandOverReason)Purpose;

    public bool IsRescue => Reason is HandOverReason.Rescue or HandOverReason.Transit;

    /// <summary>Whether the bag is on its way out, so that it may use the reserve and its share follows it.</summary>
    public bool IsOwed => IsRescue || Reason == HandOverReason.Delivery;

    /// <summary>The way that the bag goes, once only one side is left in the terms.</summary>
    public Side Heading => LeftSteps.Count > 0 ? Side.Left : Side.Right;

    public static HandOver For(HandOverReason reason) => new() { Purpose = (Types.Reason)reason };
}

internal sealed partial class HandOverNews
{
    public Cell Room => new(X, Y);
}

internal sealed partial class Note
{
    /// <summary>An area's news of a hand-over, if that is what this note is.</summary>
    public HandOverNews? HandOverNews => Crossed ?? RoomUnused ?? RoomReady ?? RoomRefused;
}
