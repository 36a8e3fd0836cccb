using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>What a call does once its instant has come: its entry in the ledger, its notes, its announcement and its answer.</summary>
internal sealed class CallEffects(Machine coordinator, Ledger ledger, Announcer announcer, Sharing sharing)
{
    /// <summary>A refused fetch still takes a request number, as its row in a workload does.</summary>
    public Reply Refuse(Command command, Reply refusal)
    {
        if (command.Action == Action.Fetch)
        {
            Accept(command, owed: 0);
        }

        return refusal;
    }

    /// <param name="command">One that the rules allow.</param>
    /// <param name="contested">The flight that it may take a bag from, which its areas are holding.</param>
    public Reply Apply(Command command, string? contested)
    {
        LedgerRequest[] affected = contested is null ? [] : [.. ledger.Flights[contested].Open];
        var reply = command.Action switch
        {
            Action.Arrive => Arrive(command),
            Action.Rebook => Rebook(command),
            Action.Cancel => Cancel(command),
            _ => Request(command),
        };
        foreach (var request in affected)
        {
            sharing.WithdrawExcess(request);
            announcer.AnnounceIfDone(request);
        }

        sharing.ShareOut(contested ?? command.Flight);
        if (command.Action == Action.Rebook)
        {
            sharing.ShareOut(command.Flight);
        }

        return reply;
    }

    private Reply Arrive(Command command)
    {
        Accept(command);
        var bag = ledger.Bags[command.Bag];
        coordinator.Tell(bag.Area, new Note { Enqueue = bag.Facts });
        announcer.Announce(
            new Announcement
            {
                Topic = Topic.BagQueued,
                Bag = command.Bag,
                Flight = command.Flight,
            }
        );
        return new Reply { Bag = LedgerViews.View(bag) };
    }

    private Reply Rebook(Command command)
    {
        Accept(command);
        announcer.Announce(
            new Announcement
            {
                Topic = Topic.BagRebooked,
                Bag = command.Bag,
                Flight = command.Flight,
            }
        );
        return new Reply { Bag = LedgerViews.View(TellOwner(command.Bag)) };
    }

    private Reply Request(Command command)
    {
        var spare = command.Action == Action.Fetch ? 1 : ledger.Flights.GetValueOrDefault(command.Flight)?.Spare ?? 0;
        Accept(command, command.Action == Action.Request && command.HasCount ? Math.Min(command.Count, spare) : spare);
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

    private Reply Cancel(Command command)
    {
        var request = ledger.Requests[command.Request];
        var hadDebt = request.Debt > 0;
        Accept(command);
        if (hadDebt)
        {
            announcer.Announce(
                new Announcement
                {
                    Topic = Topic.RequestCancelled,
                    Request = request.Id,
                    Flight = request.Flight,
                    Bag = request.Bag,
                }
            );
            if (request.IsFetch)
            {
                TellOwner(request.Bag);
            }
        }

        return LedgerViews.Page(request, 0);
    }

    private void Accept(Command command, int owed = 0)
    {
        var number = command.Action is Action.Request or Action.Fetch ? ledger.LastRequest + 1 : 0;
        coordinator.Record(
            new Event
            {
                Accepted = new Accepted
                {
                    Command = command,
                    TimeMs = coordinator.NowMs,
                    Request = number,
                    Owed = owed,
                },
            }
        );
    }

    private LedgerBag TellOwner(string id)
    {
        var bag = ledger.Bags[id];
        coordinator.Tell(bag.Area, new Note { ChangeBag = bag.Facts });
        return bag;
    }
}
