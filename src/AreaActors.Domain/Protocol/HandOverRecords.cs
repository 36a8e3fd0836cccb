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

    /// <summary>The crossing is a step of a joint plan, for the bag's own sake or to make way for another.</summary>
    JointPlan = HandOver.Types.Reason.JointPlan,

    /// <summary>It is wanted, and its way to an output leads over the border.</summary>
    Delivery = HandOver.Types.Reason.Delivery,

    /// <summary>The sender is full, and makes space for a bag from its other side.</summary>
    Onward = -1,
}

internal sealed partial class HandOver
{
    public const int SenderShift = 40;

    /// <summary>In place of a row's steps: the bag cannot get there.</summary>
    public const int NoWay = -1;

    public int Sender => (int)(Id >> SenderShift);

    /// <summary>An onward hand-over is stored as an overflow that names the one it makes space for.</summary>
    public HandOverReason Reason =>
        MakesSpaceFor != 0 ? HandOverReason.Onward
        : Purpose is Types.Reason.Rescue or Types.Reason.Transit ? HandOverReason.Delivery
        : (HandOverReason)Purpose;

    /// <summary>The way that the bag goes, once only one side is left in the terms.</summary>
    public Side Heading => Door < 0 || LeftSteps.Count > 0 ? Side.Left : Side.Right;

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
