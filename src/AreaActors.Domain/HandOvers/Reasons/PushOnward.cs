using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;

namespace AreaActors.Domain.HandOvers.Reasons;

/// <summary>
/// A full receiver hands one of its own bags on to make space, which is how a push crosses several borders.
/// </summary>
internal sealed class PushOnward(Draft draft, Sender sender, Receiver receiver) : IHandOverReason
{
    private readonly Board board = draft.Plan.Board;
    private readonly RoomChoice choice = new(draft);

    public bool Covers(HandOverReason reason) => reason == HandOverReason.Onward;

    /// <summary>Pushes from the shuttle nearest the border over which the neighbour's bag will come.</summary>
    public CrossingPlan PlanCrossing(OutgoingHandOver handOver) =>
        WaitingFor(handOver.Terms) is not { } waiting ? CrossingPlan.Abandoned
        : handOver.Stage == SenderStage.Asked ? CrossingPlan.NotYet
        : NearestShuttle(waiting.Terms) is > 0 and var cell && sender.TryPushOut(handOver, cell) ? CrossingPlan.Planned
        : CrossingPlan.Abandoned;

    public void Failed(HandOver terms, DeadEnd.Types.Kind cause)
    {
        if (WaitingFor(terms) is { } waiting)
        {
            receiver.Refuse(waiting);
        }
    }

    private IncomingHandOver? WaitingFor(HandOver onward) =>
        draft.State.HandOvers.FindIncoming(onward.MakesSpaceFor) is { } handOver && receiver.NeedsRoom(handOver)
            ? handOver
            : null;

    private int NearestShuttle(HandOver terms)
    {
        var entries = choice.Entries(terms);
        var steps = board.StepsFrom(entries.Count > 0 ? [choice.CheapestThatLeadsOn(entries, terms)] : []);
        return board
            .Grid.StorageCells.Where(cell => !board.IsFree(cell) && steps[cell] != Board.Unreachable)
            .DefaultIfEmpty()
            .MinBy(cell => steps[cell]);
    }
}
