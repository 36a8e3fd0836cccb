using AreaActors.Domain.Coordination.Alarms;
using AreaActors.Domain.Coordination.Bags;
using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Corrections;
using AreaActors.Domain.Coordination.Requests;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Coordination.Switches;
using AreaActors.Domain.HandOvers;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Kind = AreaActors.Domain.Protocol.Command.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination;

/// <summary>
/// Orders every outside call, keeps the ledger, shares requests among the areas, and runs pushes across borders.
/// </summary>
internal sealed class Coordinator : Machine
{
    public const string Id = "coordinator";

    private const int ExpiryIntervalMs = 60_000;

    private readonly Layout layout;
    private readonly Announcer announcer;
    private readonly Presence presence;
    private readonly Cancelling cancelling;
    private readonly CallTiming calls;
    private readonly Placing placing;
    private readonly ClearingCells clearing;
    private readonly AlarmList alarms;
    private readonly ControllerLease lease;
    private readonly JournalLoss loss;
    private readonly Queries queries;
    private readonly RequestWatch requestWatch;
    private readonly ForgottenBags forgotten;
    private readonly KnownWays ways;
    private readonly Ladder ladder;
    private readonly Sharing sharing;
    private readonly Turns turns;
    private readonly Openings openings;
    private readonly Preparing preparing;
    private readonly Action<string> shareOut;
    private readonly InputChoice inputs;
    private readonly Router handOvers;
    private readonly Quote?[] quotes;
    private long expireAtMs;
    private bool mustShareOut = true;

    public Coordinator(Layout layout, MachineSettings settings)
        : base(settings)
    {
        this.layout = layout;
        Ledger = new Ledger(layout);
        announcer = new Announcer(this, Ledger);
        presence = new Presence(this, layout, Ledger);
        turns = new Turns(this, layout, Ledger, presence);
        ways = new KnownWays(layout, Ledger, presence);
        preparing = new Preparing(this, layout, Ledger);
        sharing = new Sharing(this, layout, Ledger, presence, ways, turns, preparing);
        openings = new Openings(this, Ledger);
        shareOut = sharing.ShareOut;
        quotes = new Quote?[layout.Areas.Count];
        inputs = new InputChoice(layout, Ledger, presence, quotes, settings.MaxQueueLength);
        alarms = new AlarmList(this, layout, Ledger, announcer);
        loss = new JournalLoss(this, layout, Ledger, announcer, alarms);
        lease = new ControllerLease(this, Ledger, alarms);
        var waits = new RequestWaits(layout, Ledger, presence, sharing.DeadEnds);
        requestWatch = new RequestWatch(this, layout, Ledger, alarms, waits);
        forgotten = new ForgottenBags(this, Ledger, alarms);
        queries = new Queries(Ledger, new BagViews(Ledger, presence, sharing.DeadEnds), new RequestViews(Ledger, waits), waits);
        var (checks, acceptance) = (new CallChecks(this, layout, Ledger, presence), new Acceptance(this, Ledger));
        cancelling = new Cancelling(this, Ledger, acceptance, announcer);
        clearing = new ClearingCells(this, layout, Ledger, checks, acceptance, announcer);
        placing = new Placing(this, layout, Ledger, checks, acceptance, announcer, alarms, sharing);
        calls = new CallTiming(this, layout, Ledger, presence, announcer, sharing, KindsOfCall(checks, acceptance));
        handOvers = new Router(this, Ledger, presence, ways);
        ladder = new Ladder(this, layout, Ledger, presence, ways, sharing);
    }

    public override string PersistenceId => Id;

    public Ledger Ledger { get; }

    protected override long OwnWakeAtMs =>
        Math.Min(
            Math.Min(calls.WakeAtMs, Math.Min(turns.WakeAtMs, requestWatch.WakeAtMs)),
            Math.Min(
                Math.Min(presence.CheckAtMs, forgotten.WakeAtMs),
                Math.Min(ladder.WakeAtMs, Math.Min(openings.WakeAtMs, preparing.WakeAtMs))
            )
        );

    public override void Halt(string evidence) => loss.Halt(evidence);

    protected override void Evolve(Event happened) => Ledger.Evolve(happened);

    protected override void SaveState(Snapshot snapshot) => snapshot.Coordinator = Ledger.Save();

    protected override void RestoreState(Snapshot snapshot) => Ledger.Restore(snapshot.Coordinator);

    protected override void Stamp(JournalEntry entry) => entry.LastAnnouncement = Ledger.LastAnnouncement;

    protected override void OnMessage(Mail mail, object? caller)
    {
        if (mail.Call is { } call)
        {
            calls.Take(call, caller);
        }
        else if (mail.CheckIn is { } checkIn)
        {
            Answer(caller, lease.Take(checkIn));
        }
        else
        {
            Answer(caller, queries.Answer(mail.Query));
        }
    }

    protected override void OnNote(int area, Note note)
    {
        var handOver = note.HandOverNews is { } news ? Ledger.HandOvers.Find(news.Id) : null;
        var wasCancelled = note.UnloadFailed is { } failed && Ledger.Requests[failed.Request].Cancelled;
        RecordHeard(area, note);
        if (handOver is not null)
        {
            handOvers.PassOn(handOver, note);
        }

        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.Loaded when !Ledger.Bags[note.Loaded].HasGone:
                var flight = Ledger.Bags[note.Loaded].Facts.Flight;
                announcer.Announce(
                    new Announcement
                    {
                        Topic = Topic.BagStored,
                        Bag = note.Loaded,
                        Input = Ledger.Bags[note.Loaded].Facts.Input,
                        Flight = flight,
                    }
                );
                sharing.ShareOut(flight);
                ladder.Loaded(area, Ledger.Bags[note.Loaded].Facts.Input);
                break;
            case Note.BodyOneofCase.Delivered:
                var request = Ledger.Requests[note.Delivered.Request];
                announcer.Announce(
                    new Announcement
                    {
                        Topic = Topic.BagDelivered,
                        Bag = note.Delivered.Bag,
                        Output = note.Delivered.Output,
                        Flight = request.Flight,
                        Request = request.Id,
                    }
                );
                announcer.AnnounceIfDone(request);
                sharing.ShareOut(sharing.DeadEnds.AreInFlight(request.Flight) ? request.Flight : "");
                break;
            case Note.BodyOneofCase.Returned:
                cancelling.Returned(Ledger.Requests[note.Returned.Request]);
                sharing.ShareOut(Ledger.Requests[note.Returned.Request].Flight);
                break;
            case Note.BodyOneofCase.UnloadFailed:
                cancelling.UnloadFailed(Ledger.Requests[note.UnloadFailed.Request], area, wasCancelled);
                break;
            case Note.BodyOneofCase.DeadEnd:
                ladder.Heard(area, note.DeadEnd);
                break;
            case Note.BodyOneofCase.Joins:
                ways.Changed(area);
                break;
            case Note.BodyOneofCase.JointAnswer:
                ladder.Heard(area, note.JointAnswer);
                break;
            case Note.BodyOneofCase.Crossed:
                Crossed(note.Crossed);
                break;
            case Note.BodyOneofCase.Confirmed:
                foreach (var neighbour in note.Confirmed.PromisedTo.Except(presence.Away))
                {
                    Tell(neighbour, new Note { Confirm = note.Confirmed.Ticket });
                }

                break;
            case Note.BodyOneofCase.Alarm when note.Alarm.Cause == Alarm.Types.Kind.JournalWentBack:
                loss.Halt(note.Alarm.Text, finder: area);
                break;
            case Note.BodyOneofCase.Alarm:
                alarms.Heard(area, note.Alarm);
                break;
            case Note.BodyOneofCase.AlarmOver:
                alarms.CalledOff(area, note.AlarmOver);
                break;
            case Note.BodyOneofCase.BlocksSet:
                alarms.BlocksSet(note.BlocksSet);
                mustShareOut |= !note.BlocksSet.Blocked;
                break;
            case Note.BodyOneofCase.EmptiedUpTo:
                clearing.Emptied(area, note.EmptiedUpTo);
                break;
            case Note.BodyOneofCase.Stopped:
                placing.Stopped(area, note.Stopped);
                ways.Changed(area);
                break;
        }
    }

    /// <summary>
    /// Nothing expires for as long as the store was down, since a caller may have been repeating a call all that time.
    /// </summary>
    protected override void OnActivated(long downMs)
    {
        expireAtMs = NowMs + Math.Min(downMs, Settings.RetentionMs);
        presence.Suspect(alarms.AwayAreas);
        lease.CountAfresh();
    }

    protected override void OnAnswered(int area)
    {
        if (presence.Answered(area))
        {
            mustShareOut = true;
            alarms.AreaCameBack(area);
        }
    }

    protected override void OnDecide()
    {
        foreach (var area in presence.Check())
        {
            handOvers.RefuseFor(area);
            alarms.AreaWentAway(area);
        }

        if (mustShareOut)
        {
            mustShareOut = false;
            sharing.ShareOutEverything();
        }

        ladder.EndEpochs();
        calls.SettleConfirmed();
        openings.Decide();
        turns.Decide(shareOut);
        preparing.Decide(shareOut);
        handOvers.RouteWaiting();
        ladder.Decide();
        requestWatch.Check();
        loss.ClearIfResumed();
        forgotten.Check();
        if (NowMs >= expireAtMs)
        {
            expireAtMs = NowMs + ExpiryIntervalMs;
            if (Ledger.HasAnythingBefore(NowMs - Settings.RetentionMs))
            {
                Record(new Event { ExpiredBeforeMs = NowMs - Settings.RetentionMs });
            }
        }
    }

    protected override void ReadQuotes(Packet packet) => quotes[packet.Area] = packet.Quote;

    protected override void WriteQuotes(Packet packet) =>
        (packet.WantsInputQuotes, packet.LeftQuote, packet.RightQuote) = (
            inputs.IsUsed,
            QuoteBeside(packet.Area, packet.Area - 1),
            QuoteBeside(packet.Area, packet.Area + 1)
        );

    private void Crossed(HandOverNews crossed)
    {
        // A bag that has crossed is evidently on no closed cell.
        var bag = Ledger.Bags[crossed.Bag];
        sharing.DeadEnds.ForgetBag(bag, deadEnd => deadEnd.IsOnAClosedCell);
        if (crossed.Request != 0)
        {
            cancelling.Returned(Ledger.Requests[crossed.Request]);
            sharing.Follow(Ledger.Requests[crossed.Request], bag);
        }

        sharing.ShareOut(bag.Facts.Flight);
    }

    private Dictionary<Kind, ICallRules> KindsOfCall(CallChecks checks, Acceptance acceptance)
    {
        var fetching = new Fetching(layout, Ledger, checks, acceptance, announcer);
        var redirecting = new Redirecting(layout, Ledger, checks, acceptance, announcer, fetching, turns);
        var blocking = new Blocking(layout, checks);
        var pausing = new Pausing(layout, Ledger, presence, checks, announcer, sharing);
        var holding = new Holding(Ledger, checks, acceptance, announcer);
        return new()
        {
            [Kind.Arrive] = new Arriving(this, layout, Ledger, checks, acceptance, announcer, inputs),
            [Kind.Rebook] = new Rebooking(Ledger, checks, acceptance, announcer),
            [Kind.Hold] = holding,
            [Kind.Release] = holding,
            [Kind.Request] = new Requesting(Ledger, checks, acceptance, announcer),
            [Kind.Fetch] = fetching,
            [Kind.Sequence] = new FetchingInSequence(Ledger, checks, fetching),
            [Kind.Redirect] = redirecting,
            [Kind.RedirectSequence] = new ChangingSequence(Ledger, redirecting, Kind.Redirect),
            [Kind.Cancel] = cancelling,
            [Kind.CancelSequence] = new ChangingSequence(Ledger, cancelling, Kind.Cancel),
            [Kind.Remove] = new Removing(Ledger, checks, acceptance, announcer),
            [Kind.Relocate] = placing,
            [Kind.Adopt] = placing,
            [Kind.Block] = blocking,
            [Kind.Unblock] = blocking,
            [Kind.Pause] = pausing,
            [Kind.Resume] = pausing,
            [Kind.Drain] = new Draining(layout, Ledger, acceptance, announcer),
            [Kind.Clear] = clearing,
            [Kind.Refill] = clearing,
        };
    }

    private Quote? QuoteBeside(int area, int neighbour) => layout.AreOnOneDeck(area, neighbour) ? quotes[neighbour] : null;
}
