using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Strategies;
using Cause = AreaActors.Domain.Protocol.DeadEnd.Types.Kind;

namespace AreaActors.Domain.HandOvers.Reasons;

/// <summary>
/// Lets in the wanted bags that stand in line next door. Each is served in the area's ordinary order, beside its own bags for the
/// same exit, and only when it can drive straight on. So it needs no place in storage. A bag that has been passed over for too
/// long gets its room or a refusal whatever stands in the way, which also ends any wait of two areas for each other.
/// </summary>
internal sealed class Admitting(Draft draft, Receiver receiver, Needs needs, Delivering delivering)
{
    private readonly AreaState state = draft.State;
    private readonly Board board = draft.Plan.Board;
    private readonly Dictionary<long, Ageing> ages = [];

    public void MakeRooms()
    {
        if (ages.Count + state.HandOvers.Incoming.Count == 0)
        {
            return;
        }

        foreach (var id in ages.Keys.Where(id => state.HandOvers.FindIncoming(id) is null))
        {
            ages.Remove(id);
        }

        foreach (var handOver in state.HandOvers.Incoming)
        {
            if (handOver.Terms.Reason != HandOverReason.Delivery)
            {
                continue;
            }

            // A hand-over that format 2 left half done names no share.
            var share = handOver.Terms.Share;
            var entry = share is null ? 0 : state.Shape.CellAtDoor(-handOver.Terms.Door);
            var exit = share is null ? null : ExitFrom(entry, share);
            var isNext = receiver.NeedsRoom(handOver)
                ? TryAdmit(handOver, entry, exit)
                : draft.Rooms.IsInUse(entry) && draft.Rooms.Has(handOver.Id);
            if (isNext && exit is not null && !share!.IsEarly)
            {
                needs.Incoming.Add((share, exit.Value));
            }
        }
    }

    /// <returns>Whether the bag is the next for its exit, so that the area's own later bags wait for it.</returns>
    private bool TryAdmit(IncomingHandOver handOver, int entry, Exit? way)
    {
        if (way is not { } exit)
        {
            receiver.Refuse(handOver);
            return false;
        }

        var share = handOver.Terms.Share;
        var age = ages.TryGetValue(handOver.Id, out var known) ? known : ages[handOver.Id] = new Ageing(draft.Waits);
        var goesFirst = age.GoesFirst(handOver.Id, draft.NowMs);
        draft.WakeBy(goesFirst ? Machine.Never : age.GoesFirstAtMs);
        if (draft.Rooms.Covers(entry))
        {
            return false;
        }

        // An early bag will be stored here. It leaves half of the reserve for bags whose turn has come.
        if (share.IsEarly && draft.Plan.Space + (state.Shape.Reserve / 2) <= 0)
        {
            receiver.Refuse(handOver, Cause.TooEarly);
            return false;
        }

        if (!share.IsEarly && !goesFirst && needs.HasOwnBagBefore(share, exit) is var isBehind && (isBehind || IsFull(exit)))
        {
            return !isBehind;
        }

        if (TryEmpty(entry, handOver.Terms, goesFirst))
        {
            receiver.Lend(handOver, entry);
            return true;
        }

        if (goesFirst || !(delivering.HasLines || draft.Rooms.AreInUse))
        {
            receiver.Refuse(handOver, share.IsEarly ? Cause.TooEarly : Cause.ShutIn);
        }

        return false;
    }

    /// <summary>
    /// Empties the entry cell on the board. If one of this area's border lines is in the way, the line gives way when its first
    /// bag ranks after the incoming bag, or when the incoming bag has waited too long.
    /// </summary>
    private bool TryEmpty(int entry, HandOver terms, bool goesFirst)
    {
        bool IsEmptied() => board.IsOpen(entry) && (board.IsFree(entry) || draft.Strategy.TryClear([entry]));
        bool GivesWay(BorderLine line) =>
            line.Count > 0 && (goesFirst || (terms.Share.Rank, terms.Heading).CompareTo((line.HeadShare.Rank, line.Side)) < 0);
        if (IsEmptied())
        {
            return true;
        }

        var lines = Array.FindAll(delivering.Lines, GivesWay);
        Array.ForEach(lines, line => line.Open());
        var isEmptied = lines.Length > 0 && IsEmptied();
        Array.ForEach(lines, line => line.Close());
        if (isEmptied)
        {
            // A line that is not in the way stays.
            var touched = board.Steps.Select(step => step.From).Append(entry).ToHashSet();
            Array.ForEach(Array.FindAll(lines, line => line.Cells.Any(touched.Contains)), delivering.Disband);
            draft.WakeBy(draft.NowMs + 1);
        }

        return isEmptied;
    }

    private bool IsFull(Exit exit) =>
        exit.Side == Side.Here
            ? draft.Plan.Unloads[exit.Output] >= delivering.Lines[0].Length
            : delivering.LineAt(exit.Side) is var line && line.Count >= line.Length;

    private Exit? ExitFrom(int entry, Share share)
    {
        var side = needs.Exits.From(entry, share.Output);
        if (side != Side.Here)
        {
            return side is null ? null : Exit.Border(side.Value);
        }

        var outputs = state.Shape.CellsOf(share.Output);
        var steps = outputs.Length > 1 ? draft.Plan.LastingStepsFrom(entry) : null;
        return Exit.Here(Array.IndexOf(state.Shape.OutputCells, outputs.MinBy(output => steps?[output] ?? 0)));
    }
}
