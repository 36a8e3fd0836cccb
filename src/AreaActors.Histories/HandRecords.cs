using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;

namespace AreaActors.Histories;

/// <summary>The floor does not report what people do to shuttles. The coordinator's entry says when that counts.</summary>
internal static class HandRecords
{
    public static TraceRecord? Of(Event happened) =>
        happened switch
        {
            { Accepted: { Command: { Action: Command.Types.Kind.Adopt } command } accepted } => TraceRecord.ByHand(
                TraceKind.Adopt,
                accepted.TimeMs,
                command.Bag,
                command.Cell
            ),
            { Accepted: { Command: { Action: Command.Types.Kind.Relocate } command } accepted } => TraceRecord.ByHand(
                TraceKind.Relocate,
                accepted.TimeMs,
                command.Bag,
                command.Cell
            ),
            { Told.Note.Lift: { ForGood: true, Bag: { IsQueued: false, LostLoad: null } } lift } => TraceRecord.ByHand(
                TraceKind.Remove,
                lift.TimeMs,
                lift.Id
            ),
            _ => null,
        };
}
