using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;
using Action = AreaActors.Domain.Protocol.Order.Types.Kind;
using Outcome = AreaActors.Domain.Protocol.Report.Types.Kind;
using Stage = AreaActors.Domain.Protocol.AreaBag.Types.Kind;

namespace AreaActors.Domain.Areas.State;

internal sealed partial class AreaState
{
    public void Evolve(Event happened)
    {
        switch (happened.BodyCase)
        {
            case Event.BodyOneofCase.Heard:
                Heard(happened.Heard.Note);
                HandOvers.Heard(happened.Heard.Note);
                Clearing.Heard(happened.Heard.Note);
                HeardFromPeople(happened.Heard.Note);
                break;
            case Event.BodyOneofCase.Told:
                Told(happened.Told.Note);
                HandOvers.Told(happened.Told.Note);
                Clearing.Told(happened.Told.Note);
                ToldOfTrouble(happened.Told.Note);
                break;
            case Event.BodyOneofCase.Released:
                Released(happened.Released);
                break;
            case Event.BodyOneofCase.Reported:
                Reported(happened.Reported);
                break;
            case Event.BodyOneofCase.Withdrawn:
                Withdrawn(FindOrder(happened.Withdrawn)!);
                break;
            case Event.BodyOneofCase.OrdersSkippedTo:
                LastOrder = OrdersSkippedTo = happened.OrdersSkippedTo;
                break;
        }
    }

    private void Heard(Note note)
    {
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.Enqueue:
                Add(new AreaBag { Facts = note.Enqueue });
                break;
            case Note.BodyOneofCase.ChangeBag when Bags.TryGetValue(note.ChangeBag.Id, out var bag):
                Unindex(bag);
                ForgetStopping(bag);
                bag.Facts = note.ChangeBag;
                NoteIfStopping(bag);
                Index(bag);
                break;
            case Note.BodyOneofCase.Share:
                LearnWay(note.Share);
                AddShare(note.Share.Clone());
                break;
            case Note.BodyOneofCase.MakeRoom when note.MakeRoom.Share is { } coming:
                LearnWay(coming);
                break;
            case Note.BodyOneofCase.Withdraw:
                ReduceShare(note.Withdraw.Request, note.Withdraw.Count);
                break;
            case Note.BodyOneofCase.Cancel:
                Orders.ForEach(open => open.Cancelled |= open.Order.Request == note.Cancel);
                MarkCancelled(note.Cancel);
                break;
            case Note.BodyOneofCase.ChangeTerms:
                ChangeTerms(note.ChangeTerms);
                break;
            case Note.BodyOneofCase.Lock:
                Locks.Add(new AreaLock { Lock = note.Lock });
                break;
            case Note.BodyOneofCase.Unlock:
                Locks.RemoveAll(locked => locked.Lock.Ticket == note.Unlock.Ticket);
                break;
            case Note.BodyOneofCase.Admit:
                Admitted(note.Admit.Bag, HandOvers.FindIncoming(note.Admit.Id)!);
                break;
            case Note.BodyOneofCase.RoomRefused when Bags.TryGetValue(note.RoomRefused.Bag, out var refused):
                refused.PassThrough = note.RoomRefused.Owed;
                break;
        }
    }

    private void Told(Note note)
    {
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.Returned:
                ReduceShare(note.Returned.Request, note.Returned.Count);
                break;
            case Note.BodyOneofCase.Crossed when note.Crossed.Request != 0:
                ReduceShare(note.Crossed.Request, 1);
                break;
            case Note.BodyOneofCase.Joins:
                ClosedCellsTold = note.Joins.Closed;
                break;
            case Note.BodyOneofCase.Confirmed:
                var (ticket, flight) = (note.Confirmed.Ticket, note.Confirmed.Flight);
                Locks
                    .Find(locked => locked.Lock.Ticket == ticket && (flight.Length == 0 || locked.Lock.Flight == flight))
                    ?.Confirmed = true;
                break;
        }
    }

    private void Admitted(BagFacts facts, IncomingHandOver handOver) =>
        Add(
            new AreaBag
            {
                Facts = facts,
                Stage = Stage.Stored,
                X = handOver.Room.X,
                Y = handOver.Room.Y,
            }
        );

    private void Released(Order order)
    {
        LastOrder = order.Id;
        var bag = order.Action is Action.Block or Action.Unblock ? null : Bags[order.Bag];
        Orders.Add(new OpenOrder { Order = order, Bag = bag });
        orderIds.Add(order.Id);
        if (bag is null)
        {
            return;
        }

        bag.OrderId = order.Id;
        Claim(order, order.Action == Action.Load ? 0 : 1, order.Steps, +1);
        if (order.Action == Action.Load)
        {
            QueueOf(bag).RemoveAt(0);
            Place(bag, order.From);
            SetStage(bag, Stage.Loading);
            OnGrid++;
        }
        else if (order.Action == Action.Unload)
        {
            Orders[^1].Share = FindShare(order.Request) is { HasTerms: true } share ? share.Clone() : null;
            ReduceShare(order.Request, 1);
            SetStage(bag, Stage.Unloading);
        }
        else if (!grid.Contains(order.To))
        {
            HandOvers.CrossingReleased(order);
        }
    }

    private void Reported(Report report)
    {
        var index = orderIds.IndexOf(report.Order);
        var open = Orders[index];
        if (report.IsFinal)
        {
            Orders.RemoveAt(index);
            orderIds.RemoveAt(index);
            open.Bag?.OrderId = 0;
            Endings.Add(report);
        }

        switch (open.Order.Action)
        {
            case Action.Move:
                Moved(open, report);
                break;
            case Action.Load:
                Loaded(open.Bag!, report);
                break;
            case Action.Unload:
                Unloaded(open, report);
                break;
            default:
                var block = Blocks[grid.IndexOf(open.Order.From)];
                block.OnFloor = open.Order.Action == Action.Block;
                SetBlock(open.Order.From, block.Wanted);
                break;
        }
    }

    private void Moved(OpenOrder open, Report report)
    {
        var (order, driven) = (open.Order, open.Order.From.StepsTo(report.Cell));
        Claim(order, open.Passed, driven - 1, -1);
        Claim(order, driven, open.Passed - 1, +1);
        open.Passed = driven;
        if (!report.IsFinal)
        {
            return;
        }

        Steps += driven;
        var bag = open.Bag!;
        Place(bag, report.Cell);
        if (driven < order.Steps)
        {
            // A dead end is named where the plan leaves its bag, and this bag has stopped elsewhere. So a new epoch must begin.
            ClosedCellsTold = Joins.MustBeToldAgain;
            Claim(order, driven + 1, order.Steps, -1);
            foreach (var other in Orders)
            {
                other.Disturbed |= other.Order.Convoy == order.Convoy;
            }
        }
        else if (!grid.Contains(report.Cell))
        {
            Remove(bag);
        }
    }

    private void Loaded(AreaBag bag, Report report)
    {
        SetStage(bag, report.Outcome == Outcome.Finished ? Stage.Stored : Stage.Queued);
        if (report.Outcome != Outcome.Finished)
        {
            Claims[bag.Cell]--;
            OnGrid--;
            (bag.X, bag.Y) = (0, 0);
            QueueOf(bag).Insert(0, bag);
        }
    }

    private void Unloaded(OpenOrder open, Report report)
    {
        var bag = open.Bag!;
        if (report.Outcome is Outcome.Refused or Outcome.Stalled)
        {
            SetStage(bag, Stage.Stored);
            var fetched = bag.Facts.Fetched;
            AddShare(
                new Share
                {
                    Request = open.Order.Request,
                    Flight = bag.Facts.Flight,
                    Bag = fetched ? bag.Id : "",
                    Count = 1,
                    Terms = open.Share?.Terms ?? Terms.None,
                    After = open.Share?.After == Share.NotOpen ? Share.NotOpen : 0,
                }
            );
            if (open.Cancelled)
            {
                MarkCancelled(open.Order.Request);
            }

            return;
        }

        open.Started = true;
        LastUnloadStartedMs = Math.Max(LastUnloadStartedMs, report.StartedMs);
        if (report.IsFinal)
        {
            Remove(bag);
        }

        // A fetch is finished with its one bag, so the request after it does not wait for the coordinator's word.
        if (report.IsFinal && open.Share is { IsFetch: true, Request: var finished })
        {
            Shares.ForEach(share => share.After = share.After == finished ? 0 : share.After);
        }
    }

    private void ChangeTerms(Share changed)
    {
        var unloads = Orders.Where(open => open.Order.Request == changed.Request).Select(open => open.Share ??= new Share());
        foreach (var share in unloads.Append(FindShare(changed.Request)).OfType<Share>())
        {
            (share.After, share.Terms) = (changed.After, share.Terms.With(changed.Terms));
        }
    }

    private void LearnWay(Share share)
    {
        if (share.Doors.Count == 0)
        {
            Ways.Remove(share.Output);
        }
        else if (!WayTo(share.Output).Doors.Equals(share.Doors))
        {
            Ways[share.Output] = new Way { Output = share.Output, Doors = { share.Doors } };
        }
    }

    private void AddShare(Share added)
    {
        added.Doors.Clear();
        var at = Shares.FindLastIndex(share => share.Request <= added.Request);
        if (at >= 0 && Shares[at].Request == added.Request)
        {
            Shares[at].Count += added.Count;
            Shares[at].After = added.After;
        }
        else
        {
            Shares.Insert(at + 1, added);
        }
    }

    private void MarkCancelled(long request)
    {
        if (FindShare(request) is { Cancelled: false } share)
        {
            share.Cancelled = true;
            CancelledShares++;
        }
    }

    private void ReduceShare(long request, int count)
    {
        var at = Shares.FindIndex(share => share.Request == request);
        if ((Shares[at].Count -= count) == 0)
        {
            CancelledShares -= Shares[at].Cancelled ? 1 : 0;
            Shares.RemoveAt(at);
        }
    }
}
