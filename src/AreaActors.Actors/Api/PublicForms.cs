using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Actors.Api;

/// <summary>Turns the machines' answers into the public ones.</summary>
internal static class PublicForms
{
    public static StoreResult<Reply> ToResult(Reply reply) =>
        reply.Refusal switch
        {
            Reply.Types.Kind.None => new(reply),
            Reply.Types.Kind.NotFound => new(new Refusal(RefusalKind.NotFound, reply.Reason)),
            Reply.Types.Kind.Conflict => new(new Refusal(RefusalKind.Conflict, reply.Reason)),
            Reply.Types.Kind.KeyReused => new(new Refusal(RefusalKind.KeyReused, reply.Reason)),
            Reply.Types.Kind.QueueFull => new(new Refusal(RefusalKind.QueueFull, reply.Reason)),
            Reply.Types.Kind.Unavailable => new(new Refusal(RefusalKind.Unavailable, reply.Reason)),
            _ => new(new Refusal(RefusalKind.Invalid, reply.Reason)),
        };

    public static BagInfo ToBag(BagView bag)
    {
        var state = bag.Stage switch
        {
            BagStage.Queued => BagState.Queued,
            BagStage.Delivered => BagState.Delivered,
            BagStage.Removed => BagState.Removed,
            _ => BagState.Stored,
        };
        return new BagInfo(bag.Id, bag.Flight, state, state == BagState.Stored ? CellAt(bag.X, bag.Y) : null)
        {
            Input = Given(bag.Input),
            Output = Given(bag.Output),
            Request = NameOf(bag.Request),
            Waiting = Given(bag.Waiting),
            HasOpenOrder = bag.HasOpenOrder,
            Vehicle = Given(bag.Vehicle),
            Held = bag.Hold is not null,
            HeldBy = Given(bag.Hold?.By ?? ""),
            HoldReason = Given(bag.Hold?.Reason ?? ""),
        };
    }

    /// <summary>
    /// Adds the times, for a look-up. The answer to a change has none: they shift when the clock or its speed is set, and a
    /// repeat must give the first answer.
    /// </summary>
    public static BagInfo WithTimes(this BagInfo bag, BagView view, Func<long, DateTimeOffset> toWallTime) =>
        bag with
        {
            Due = view.HasDueMs ? toWallTime(view.DueMs) : null,
            ArrivedAt = view.HasArrivedMs ? toWallTime(view.ArrivedMs) : null,
            HeldAt = view.Hold is { } hold ? toWallTime(hold.SinceMs) : null,
            LeftAt = view.HasLeftMs ? toWallTime(view.LeftMs) : null,
        };

    public static RequestInfo WithTimes(this RequestInfo request, RequestView view, Func<long, DateTimeOffset> toWallTime) =>
        request with
        {
            MadeAt = toWallTime(view.MadeMs),
            OpensAt = view.OpensMs > view.MadeMs ? toWallTime(view.OpensMs) : null,
            FinishedAt = view.HasFinishedMs ? toWallTime(view.FinishedMs) : null,
        };

    public static BagStage ToStage(BagState state) =>
        state switch
        {
            BagState.Queued => BagStage.Queued,
            BagState.Stored => BagStage.Stored,
            BagState.Delivered => BagStage.Delivered,
            _ => BagStage.Removed,
        };

    public static IReadOnlyList<DeckStatus> ToDecks(StatusView status, Layout layout)
    {
        var running = Enumerable.Range(0, layout.Areas.Count).Except(status.PausedAreas).Select(layout.DeckOf).ToHashSet();
        return
        [
            .. layout.Decks.Select(
                (deck, index) =>
                    new DeckStatus(
                        deck.Id,
                        status.QueuedOnDecks[index],
                        status.StoredOnDecks[index],
                        !running.Contains(index),
                        status.DrainingDecks.Contains(index)
                    )
            ),
        ];
    }

    public static BlockedCellInfo ToBlockedCell(BlockedCell cell, DateTimeOffset since) =>
        new(new Cell(cell.X, cell.Y), since) { By = Given(cell.By), Reason = Given(cell.Reason) };

    public static ClearedCellInfo ToClearedCell(ClearedCell cell, DateTimeOffset since) =>
        new(cell.Cell, since, cell.Empty)
        {
            By = Given(cell.By),
            Reason = Given(cell.Reason),
            Bag = Given(cell.Bag),
            Waiting = Given(cell.Waiting),
        };

    public static AlarmInfo ToAlarm(Alarm alarm, DateTimeOffset since) =>
        new(alarm.Id, (AlarmKind)alarm.Cause, alarm.Text, since)
        {
            Area = Given(alarm.Area),
            Bag = Given(alarm.Bag),
            Flight = Given(alarm.Flight),
            Cell = CellAt(alarm.X, alarm.Y),
            Request = NameOf(alarm.Request),
        };

    // The public kinds and the stored ones are numbered alike.
    public static RequestInfo ToRequest(RequestView request, IReadOnlyList<string> delivered) =>
        new(RequestNames.Of(request.Id), (RequestState)request.Stage, request.Owed, delivered)
        {
            Flight = Given(request.Flight),
            Bag = Given(request.Bag),
            Waiting = Given(request.Waiting),
            Asked = request.HasAsked ? request.Asked : null,
            Terms = new RequestTerms
            {
                Output = Given(request.Output),
                Priority = request.Priority,
                Sequence = Given(request.Sequence),
                NotBefore = request.Terms.HasNotBeforeWallTicks ? new(request.Terms.NotBeforeWallTicks, TimeSpan.Zero) : null,
                EvenIfHeld = request.Terms.EvenIfHeld,
            },
        };

    public static SequenceInfo ToSequence(string name, IReadOnlyList<RequestView> members) =>
        new(name, [.. members.Select(member => RequestNames.Of(member.Id))])
        {
            State =
                members.Any(member => member.Stage == RequestView.Types.Kind.Open) ? RequestState.Open
                : members.Any(member => member.Stage == RequestView.Types.Kind.Cancelled) ? RequestState.Cancelled
                : RequestState.Done,
        };

    public static StoreEvent ToEvent(Announcement announced, DateTimeOffset written) =>
        new(announced.Number, (StoreEventKind)announced.Topic, announced.TimeMs)
        {
            Time = written,
            Bag = Given(announced.Bag),
            Flight = Given(announced.Flight),
            Request = NameOf(announced.Request),
            Cell = CellAt(announced.X, announced.Y),
            Text = Given(announced.Text),
            Area = Given(announced.Area),
            By = Given(announced.By),
            Input = Given(announced.Input),
            Output = Given(announced.Output),
            Sequence = Given(announced.Sequence),
            Owed = announced.HasOwed ? announced.Owed : null,
            Alarm = announced.Alarm?.Id,
            AlarmKind = (AlarmKind?)announced.Alarm?.Cause,
        };

    private static string? NameOf(long request) => request > 0 ? RequestNames.Of(request) : null;

    private static Cell? CellAt(int x, int y) => x > 0 ? new Cell(x, y) : null;

    private static string? Given(string text) => text.Length > 0 ? text : null;
}
