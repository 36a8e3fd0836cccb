using AreaActors.Domain.Protocol;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Domain.Coordination.Books;

internal sealed partial class Ledger
{
    /// <summary>A command's time is taken to be after an unload's start only if it is at least this much later.</summary>
    private const int AfterUnloadMs = 4;

    public void Evolve(Event happened)
    {
        switch (happened.BodyCase)
        {
            case Event.BodyOneofCase.Accepted:
                Accepted(happened.Accepted);
                break;
            case Event.BodyOneofCase.Heard:
                Heard(happened.Heard.Area, happened.Heard.Note);
                HandOvers.Heard(happened.Heard.Note);
                HeardOfCorrection(happened.Heard.Note);
                break;
            case Event.BodyOneofCase.Told:
                Told(happened.Told.Area, happened.Told.Note);
                HandOvers.Told(happened.Told.Area, happened.Told.Note);
                ToldOfPeople(happened.Told.Area, happened.Told.Note);
                break;
            case Event.BodyOneofCase.Deferred:
                LastTicket = happened.Deferred.Ticket;
                Add(happened.Deferred.Clone());
                break;
            case Event.BodyOneofCase.Settled:
                Settled(Pending.Find(call => call.Ticket == happened.Settled)!);
                break;
            case Event.BodyOneofCase.Remembered:
                Keys.Add(happened.Remembered);
                break;
            case Event.BodyOneofCase.Announced:
                LastAnnouncement = happened.Announced.Number;
                Notices.Announced(happened.Announced);
                Cleared.Announced(happened.Announced);
                break;
            case Event.BodyOneofCase.PassedOver:
                Sequences.PassOver(happened.PassedOver);
                break;
            case Event.BodyOneofCase.Opened:
                Opened(Requests[happened.Opened]);
                break;
            case Event.BodyOneofCase.MovedUp:
                Sequences.MoveUpOldest(happened.MovedUp);
                break;
            case Event.BodyOneofCase.LeasedTo:
                Controller = happened.LeasedTo;
                break;
            case Event.BodyOneofCase.Ride:
                Bags[happened.Ride.Bag].Vehicle = happened.Ride.Vehicle;
                break;
            case Event.BodyOneofCase.ExpiredBeforeMs:
                Expire(happened.ExpiredBeforeMs);
                break;
        }
    }

    private void Accepted(Accepted accepted)
    {
        var command = accepted.Command;
        switch (command.Action)
        {
            case Action.Arrive:
                Arrived(command, accepted.Input.Length > 0 ? accepted.Input : command.Input, accepted.TimeMs);
                break;
            case Action.Request or Action.Fetch:
                Requested(accepted);
                break;
            case Action.Redirect:
                Redirected(Requests[command.Request], command.Terms, accepted.TimeMs);
                break;
            case Action.Rebook:
                Rewrite(Bags[command.Bag], accepted.TimeMs, facts => Booked(facts, command));
                break;
            case Action.Hold or Action.Release:
                HoldChanged(accepted);
                break;
            case Action.Cancel:
                Cancelled(Requests[command.Request], accepted);
                break;
            default:
                Corrected(command, accepted.TimeMs);
                break;
        }
    }

    private void Arrived(Command command, string input, long timeMs)
    {
        var area = areaByInput[input];
        var stored = FlightNamed(command.Flight).StoredByArea;
        var facts = new BagFacts
        {
            Id = command.Bag,
            Input = input,
            MoreLeft = stored.GetValueOrDefault(area - 1) - stored.GetValueOrDefault(area),
            MoreRight = stored.GetValueOrDefault(area + 1) - stored.GetValueOrDefault(area),
        };
        Came(new LedgerBag { Facts = Booked(facts, command), Area = area }, timeMs);
    }

    /// <summary>Sets a bag's flight and due time. A bag that changes flight loses its old due time.</summary>
    private static BagFacts Booked(BagFacts facts, Command command)
    {
        if (command.HasDueMs)
        {
            facts.DueMs = command.DueMs;
        }
        else if (facts.Flight != command.Flight)
        {
            facts.ClearDueMs();
        }

        facts.Flight = command.Flight;
        return facts;
    }

    /// <summary>
    /// Changes a bag's facts. If the change leaves the bag's flight short, on its deck or in all, the newest request concerned is
    /// owed one fewer.
    /// </summary>
    private void Rewrite(LedgerBag bag, long timeMs, Action<BagFacts> change)
    {
        var (old, facts) = (bag.Facts, bag.Facts.Clone());
        change(facts);
        Change(bag, facts.Removed ? BagStage.Removed : bag.Stage, bag.Area, facts, awaitsLift: facts.Removed);
        if (Flights.GetValueOrDefault(old.Flight) is { } flight && Decks.ShortAfter(flight, bag.Area, going: 0) is { } shortened)
        {
            ReduceDebt(shortened, 1, timeMs);
        }
    }

    private void Heard(int area, Note note)
    {
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.Loaded:
                Advance(Bags[note.Loaded], BagStage.Stored, area);
                break;
            case Note.BodyOneofCase.Delivered:
                BeginUnloading(area, note.Delivered);
                FinishUnloading(note.Delivered);
                break;
            case Note.BodyOneofCase.Returned:
                ChangeShare(Requests[note.Returned.Request], area, -note.Returned.Count);
                break;
            case Note.BodyOneofCase.Joins when note.Joins.Closed == 0:
                Joins.Remove(area);
                break;
            case Note.BodyOneofCase.Joins:
                (Joins[area] = note.Joins.Clone()).Area = area;
                break;
            case Note.BodyOneofCase.Confirmed:
                Confirmed(area, note.Confirmed);
                break;
            case Note.BodyOneofCase.UnloadFailed:
                FailUnloading(area, note.UnloadFailed);
                break;
            case Note.BodyOneofCase.Crossed:
                Crossed(area, note.Crossed);
                break;
        }
    }

    private void Told(int area, Note note)
    {
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.Share:
                ChangeShare(Requests[note.Share.Request], area, note.Share.Count);
                break;
            case Note.BodyOneofCase.Withdraw:
                ChangeShare(Requests[note.Withdraw.Request], area, -note.Withdraw.Count);
                break;
        }
    }

    private void Confirmed(int area, Confirmed confirmed)
    {
        // The call may have gone ahead without this area.
        if (Pending.Find(call => call.Ticket == confirmed.Ticket) is { } call)
        {
            call.Awaited.Remove(area);
            call.Awaited.Add(confirmed.PromisedTo);
            call.Conflict = confirmed.Conflict;
            call.UnavailableReason = call.UnavailableReason.Length > 0 ? call.UnavailableReason : confirmed.UnavailableReason;
            call.NotBeforeMs = Math.Max(call.NotBeforeMs, confirmed.LastUnloadStartedMs + AfterUnloadMs);
        }

        foreach (var unloading in confirmed.Unloading)
        {
            BeginUnloading(area, unloading);
        }

        foreach (var unloading in confirmed.InDoubt)
        {
            SetDoubt(Bags[unloading.Bag], unloading.Request);
        }
    }

    /// <param name="bag">A bag whose unload is released.</param>
    /// <param name="request">The request of that unload, or 0 once it is known whether it began.</param>
    private void SetDoubt(LedgerBag bag, long request)
    {
        if (bag.InDoubtFor != request)
        {
            Requests[Math.Max(request, bag.InDoubtFor)].Shares.First(share => share.Area == bag.Area).InDoubt +=
                request == 0 ? -1 : 1;
            bag.InDoubtFor = request;
        }
    }

    /// <summary>A bag that was counted as being unloaded is stored and owed again.</summary>
    private void FailUnloading(int area, Unloading failed)
    {
        var (bag, request) = (Bags[failed.Bag], Requests[failed.Request]);
        SetDoubt(bag, 0);
        if (bag.Stage != BagStage.Unloading)
        {
            return;
        }

        Advance(bag, BagStage.Stored, area);
        ChangeShare(request, area, +1);
        request.Unloading--;
        (request.Cancelled, request.CancelledLate) = (request.Cancelled || request.CancelledLate, false);
        if (request.Debt++ == 0)
        {
            var open = FlightNamed(request.Flight).Open;
            open.Insert(open.FindLastIndex(other => other.Id < request.Id) + 1, request);
        }
    }

    private void Crossed(int sender, HandOverNews crossed)
    {
        MoveTo(Bags[crossed.Bag], HandOvers.Find(crossed.Id)!.Receiver!.Value);
        if (crossed.Request != 0)
        {
            ChangeShare(Requests[crossed.Request], sender, -1);
        }
    }

    private void BeginUnloading(int area, Unloading unloading)
    {
        if (Bags[unloading.Bag] is { Stage: BagStage.Stored } bag)
        {
            var request = Requests[unloading.Request];
            SetDoubt(bag, 0);
            Advance(bag, BagStage.Unloading, area);
            ChangeShare(request, area, -1);
            request.Unloading++;
            ReduceDebt(request, 1, unloading.LeftMs);
        }
    }

    private void FinishUnloading(Unloading unloading)
    {
        var (bag, request) = (Bags[unloading.Bag], Requests[unloading.Request]);
        Advance(bag, BagStage.Delivered, bag.Area);
        (bag.FinishedMs, bag.Request, bag.Output) = (unloading.LeftMs, request.Id, unloading.Output);
        finishedBags.Enqueue(bag);
        Delivered++;
        request.Delivered.Add(unloading.Bag);
        request.Unloading--;
        FinishIfDone(request, unloading.LeftMs);
    }

    /// <summary>A removed bag may still be loaded, or cross a border, before it comes to rest.</summary>
    private void Advance(LedgerBag bag, BagStage stage, int area) => Change(bag, bag.Facts.Removed ? bag.Stage : stage, area);

    private void ChangeShare(LedgerRequest request, int area, int change)
    {
        Backlog[area] += change;
        if (request.Shares.FirstOrDefault(share => share.Area == area) is not { } share)
        {
            request.Shares.Add(new LedgerRequest.Types.AreaShare { Area = area, Count = change });
        }
        else if ((share.Count += change) == 0)
        {
            request.Shares.Remove(share);
        }
    }

    private void Settled(PendingCall call)
    {
        Pending.Remove(call);
        EndRelocation(call);
        foreach (var flight in call.Flights)
        {
            Flights[flight].Locks--;
            DropIfUnused(flight);
        }
    }

    private void Expire(long beforeMs)
    {
        while (finishedBags.TryPeek(out var bag) && bag.FinishedMs < beforeMs)
        {
            if (ReferenceEquals(Bags.GetValueOrDefault(finishedBags.Dequeue().Facts.Id), bag))
            {
                Bags.Remove(bag.Facts.Id);
                BagIndex.Remove(bag);
            }
        }

        while (finishedRequests.TryPeek(out var request) && request.FinishedMs < beforeMs)
        {
            Forget(finishedRequests.Dequeue());
        }

        Keys.Expire(beforeMs);
    }
}
