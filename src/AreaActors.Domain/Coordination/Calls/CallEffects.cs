using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>
/// What a call does once its instant has come: its entry in the ledger, its notes, its announcement and its answer.
/// </summary>
internal sealed class CallEffects(
    Machine coordinator,
    Ledger ledger,
    Announcer announcer,
    Sharing sharing,
    Turns turns,
    InputChoice inputs
)
{
    /// <summary>A refused fetch still takes a request number, as its row in a workload does.</summary>
    public Reply Refuse(Call call, Reply refusal)
    {
        if (call.Command.Action == Action.Fetch && refusal.Refusal != Reply.Types.Kind.Unavailable)
        {
            Accept(call, owed: 0);
        }

        return refusal;
    }

    /// <param name="call">One that the rules allow.</param>
    /// <param name="contested">The flights that it may take a bag from, which its areas are holding.</param>
    /// <param name="takingBack">What can be taken from their shares.</param>
    public Reply Apply(Call call, List<string> contested, TakingBack takingBack)
    {
        var command = call.Command;
        LedgerRequest[] affected = contested.Count == 0 ? [] : [.. contested.SelectMany(flight => ledger.Flights[flight].Open)];
        var cancelled =
            command is { Action: Action.Cancel, HasCount: false }
            && ledger.Requests[command.Request] is { Cancelled: false, CancelledLate: false } open
                ? open
                : null;
        var reply = command.Action switch
        {
            Action.Arrive => Arrive(call),
            Action.Rebook => Rebook(call),
            Action.Remove => Remove(call),
            Action.Redirect => Redirect(call),
            Action.Sequence => Sequence(call, takingBack),
            Action.Drain or Action.Refill => SetDrain(call),
            Action.Cancel => Cancel(call, takingBack),
            _ => Request(call, takingBack),
        };
        foreach (var request in affected)
        {
            sharing.WithdrawExcess(request, takingBack);
            announcer.AnnounceIfDone(request);
        }

        contested.ForEach(flight => sharing.WithdrawClaimed(flight, takingBack));
        if (cancelled is not null)
        {
            var unloadingIn = cancelled.Unloading > 0 ? ledger.Flights[cancelled.Flight].UnloadingIn : [];
            AskForTheRest(cancelled, cancelled.Shares.Select(share => share.Area).Union(unloadingIn.Order()));
        }

        contested.ForEach(sharing.ShareOut);
        sharing.ShareOut(command.Flight);
        return reply;
    }

    /// <summary>An area has given back part of a request. If that is cancelled, the part is owed no more.</summary>
    public void Returned(LedgerRequest request)
    {
        if (request.Cancelled && request.Debt > request.Shared)
        {
            var cancel = new Command { Action = Action.Cancel, Request = request.Id };
            Shorten(new Call { Command = cancel }, request, request.Shared, followsUp: true);
        }
    }

    /// <summary>A bag is part of an area's share again.</summary>
    /// <param name="request">Its request.</param>
    /// <param name="area">Where the unload failed.</param>
    /// <param name="wasCancelled">Whether the request counted as cancelled before.</param>
    public void UnloadFailed(LedgerRequest request, int area, bool wasCancelled)
    {
        if (request.Cancelled && !wasCancelled)
        {
            AnnounceCancelled(request);
        }

        AskForTheRest(request, [area]);
    }

    /// <summary>Has areas unload nothing more for a cancelled request, even if an unload that they have released fails.</summary>
    private void AskForTheRest(LedgerRequest request, IEnumerable<int> areas)
    {
        foreach (var area in request.Cancelled || request.CancelledLate ? areas : [])
        {
            coordinator.Tell(area, new Note { Cancel = request.Id });
        }
    }

    private Reply Arrive(Call call)
    {
        var command = call.Command;
        var input = ledger.QueueLengths.ContainsKey(command.Input) ? "" : inputs.Choose(command.Flight);
        Accept(call, input: input);
        var bag = ledger.Bags[command.Bag];
        coordinator.Tell(bag.Area, new Note { Enqueue = bag.Facts });
        announcer.Announce(
            new Announcement
            {
                Topic = Topic.BagQueued,
                Input = bag.Facts.Input,
                Bag = command.Bag,
                Flight = command.Flight,
            }
        );
        return new Reply { Bag = LedgerViews.View(bag) };
    }

    private Reply Rebook(Call call)
    {
        var command = call.Command;
        AcceptTakingBag(call, owed: 0);
        announcer.Announce(
            new Announcement
            {
                Topic = Topic.BagRebooked,
                By = call.By,
                Bag = command.Bag,
                Flight = command.Flight,
            }
        );
        return new Reply { Bag = LedgerViews.View(TellOwner(command.Bag)) };
    }

    /// <summary>Its area stops the bag, and <see cref="Corrections"/> then has it lifted.</summary>
    private Reply Remove(Call call)
    {
        AcceptTakingBag(call, owed: 0);
        var bag = TellOwner(call.Command.Bag);
        announcer.Announce(
            new Announcement
            {
                Topic = Topic.BagRemoved,
                Bag = bag.Facts.Id,
                Flight = bag.Facts.Flight,
                By = call.By,
            }
        );
        return new Reply { Bag = LedgerViews.View(bag) };
    }

    private Reply Request(Call call, TakingBack takingBack)
    {
        var command = call.Command;
        if (command.Action == Action.Fetch)
        {
            AcceptTakingBag(call, owed: 1);
        }
        else
        {
            var spare = ledger.Flights.GetValueOrDefault(command.Flight) is { } flight
                ? takingBack.SpareFor(flight, command.Output)
                : 0;
            Accept(call, command.HasCount ? Math.Min(command.Count, spare) : spare);
        }

        var request = ledger.Requests[ledger.LastRequest];
        if (request.IsFetch)
        {
            TellOwner(request.Bag);
        }

        announcer.Announce(
            new Announcement
            {
                Topic = Topic.RequestOpened,
                Request = request.Id,
                Flight = request.Flight,
                Bag = request.Bag,
            }
        );
        announcer.AnnounceIfDone(request);
        return LedgerViews.Page(request, 0);
    }

    /// <summary>It is journalled as its fetches, so nothing else needs to know how they came.</summary>
    private Reply Sequence(Call call, TakingBack takingBack)
    {
        var reply = new Reply();
        foreach (var bag in call.Command.Bags)
        {
            var fetch = new Command
            {
                Action = Action.Fetch,
                Bag = bag,
                Output = call.Command.Output,
                Priority = call.Command.Priority,
                Sequence = call.Command.Sequence,
            };
            reply.Requests.Add(
                new RequestView { Id = Request(new Call { Command = fetch, By = call.By }, takingBack).Request.Id }
            );
        }

        return reply;
    }

    private Reply Redirect(Call call)
    {
        var request = ledger.Requests[call.Command.Request];
        Accept(call);
        turns.Redirected(request);
        announcer.Announce(
            new Announcement
            {
                Topic = Topic.RequestRedirected,
                Request = request.Id,
                Flight = request.Flight,
                Bag = request.Bag,
                By = call.By,
            }
        );
        return LedgerViews.Page(request, 0);
    }

    private Reply SetDrain(Call call)
    {
        Accept(call);
        announcer.Announce(
            new Announcement
            {
                Topic = call.Command.Action == Action.Drain ? Topic.DeckDraining : Topic.DeckRefilling,
                Area = call.Command.Area,
                By = call.By,
            }
        );
        return new Reply();
    }

    private Reply Cancel(Call call, TakingBack takingBack)
    {
        var command = call.Command;
        var request = ledger.Requests[command.Request];
        var wasCancelled = request.Cancelled;
        Shorten(call, request, command.HasCount ? request.DebtIfOwed(command.Count) : takingBack.Pinned(request));
        if (request.Cancelled && !wasCancelled)
        {
            AnnounceCancelled(request, call.By);
        }

        return LedgerViews.Page(request, 0);
    }

    private void Shorten(Call cancel, LedgerRequest request, int debt, bool followsUp = false)
    {
        var freesItsBag = request.IsFetch && request.Debt > debt;
        Accept(cancel, debt, request, request.Owed - request.Debt + debt, followsUp);
        if (freesItsBag)
        {
            TellOwner(request.Bag);
        }
    }

    private void AnnounceCancelled(LedgerRequest request, string by = "") =>
        announcer.Announce(
            new Announcement
            {
                Topic = Topic.RequestCancelled,
                By = by,
                Request = request.Id,
                Flight = request.Flight,
                Bag = request.Bag,
            }
        );

    /// <summary>For a fetch, a rebook or a removal, which may leave a request owed one fewer.</summary>
    private void AcceptTakingBag(Call call, int owed)
    {
        var shortened = ledger.ShortenedBy(call.Command);
        Accept(call, owed, shortened, shortened?.Owed - 1 ?? 0);
    }

    private void Accept(
        Call call,
        int owed = 0,
        LedgerRequest? shortened = null,
        int keeps = 0,
        bool followsUp = false,
        string input = ""
    )
    {
        var accepted = new Accepted
        {
            Command = call.Command,
            By = call.By,
            TimeMs = coordinator.NowMs,
            Request = call.Command.Action is Action.Request or Action.Fetch ? ledger.LastRequest + 1 : 0,
            Owed = owed,
            Shortened = shortened?.Id ?? 0,
            Keeps = keeps,
            FollowsUp = followsUp,
            Input = input,
        };
        coordinator.Record(new Event { Accepted = accepted });
    }

    private LedgerBag TellOwner(string id)
    {
        var bag = ledger.Bags[id];
        coordinator.Tell(bag.Area, new Note { ChangeBag = bag.Facts });
        return bag;
    }
}
