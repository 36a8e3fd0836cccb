using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.HandOvers;
using AreaActors.Domain.JointPlans;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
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
    private readonly CallEffects effects;
    private readonly CallTiming calls;
    private readonly JointPlanLeader jointPlans;
    private readonly Sharing sharing;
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
        sharing = new Sharing(this, layout, Ledger, presence);
        effects = new CallEffects(this, Ledger, announcer, sharing);
        calls = new CallTiming(this, layout, Ledger, presence, announcer, sharing, effects);
        handOvers = new Router(this, Ledger, presence);
        jointPlans = new JointPlanLeader(this, layout, Ledger, presence);
        quotes = new Quote?[layout.Areas.Count];
    }

    public override string PersistenceId => Id;

    public Ledger Ledger { get; }

    protected override long OwnWakeAtMs => Math.Min(calls.WakeAtMs, Math.Min(presence.CheckAtMs, jointPlans.WakeAtMs));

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
        else
        {
            Answer(caller, LedgerViews.Answer(Ledger, new RequestWaits(layout, Ledger, presence), mail.Query));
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
            case Note.BodyOneofCase.Loaded:
                var flight = Ledger.Bags[note.Loaded].Facts.Flight;
                announcer.Announce(
                    new Announcement
                    {
                        Topic = Topic.BagStored,
                        Bag = note.Loaded,
                        Flight = flight,
                    }
                );
                sharing.ShareOut(flight);
                break;
            case Note.BodyOneofCase.Delivered:
                var request = Ledger.Requests[note.Delivered.Request];
                announcer.Announce(
                    new Announcement
                    {
                        Topic = Topic.BagDelivered,
                        Bag = note.Delivered.Bag,
                        Flight = request.Flight,
                        Request = request.Id,
                    }
                );
                announcer.AnnounceIfDone(request);
                break;
            case Note.BodyOneofCase.Returned:
                effects.Returned(Ledger.Requests[note.Returned.Request]);
                sharing.ShareOut(note.Returned.Flight);
                break;
            case Note.BodyOneofCase.UnloadFailed:
                effects.UnloadFailed(Ledger.Requests[note.UnloadFailed.Request], area, wasCancelled);
                break;
            case Note.BodyOneofCase.JointPlanWanted:
                jointPlans.Asked(area, note.JointPlanWanted.HasCutOffBags);
                break;
            case Note.BodyOneofCase.JointAnswer:
                jointPlans.Answered(area, note.JointAnswer);
                break;
            case Note.BodyOneofCase.Crossed:
                sharing.ShareOut(Ledger.Bags[note.Crossed.Bag].Facts.Flight);
                break;
            case Note.BodyOneofCase.Confirmed:
                foreach (var neighbour in note.Confirmed.PromisedTo.Except(presence.Away))
                {
                    Tell(neighbour, new Note { Confirm = note.Confirmed.Ticket });
                }

                break;
            case Note.BodyOneofCase.Alarm:
                PassOn(area, note.Alarm);
                break;
        }
    }

    /// <summary>
    /// Nothing expires for as long as the store was down, since a caller may have been repeating a call all that time.
    /// </summary>
    protected override void OnActivated(long downMs) => expireAtMs = NowMs + Math.Min(downMs, Settings.RetentionMs);

    protected override void OnAnswered(int area) => mustShareOut |= presence.Answered(area);

    protected override void OnDecide()
    {
        foreach (var area in presence.Check())
        {
            handOvers.RefuseFor(area);
        }

        if (mustShareOut)
        {
            mustShareOut = false;
            sharing.ShareOutEverything();
        }

        calls.SettleConfirmed();
        handOvers.RouteWaiting();
        jointPlans.Decide();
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
        (packet.LeftQuote, packet.RightQuote) = (
            quotes.ElementAtOrDefault(packet.Area - 1),
            quotes.ElementAtOrDefault(packet.Area + 1)
        );

    /// <summary>Announces an alarm, and blocks those of its cells that belong to other areas.</summary>
    private void PassOn(int area, Alarm alarm)
    {
        var topic = alarm.Cause switch
        {
            Alarm.Types.Kind.Stall => Topic.ShuttleStalled,
            Alarm.Types.Kind.PlannerFailed => Topic.PlannerFailed,
            _ => Topic.FloorContradicted,
        };
        announcer.Announce(
            new Announcement
            {
                Topic = topic,
                Bag = alarm.Bag,
                X = alarm.X,
                Y = alarm.Y,
                Text = alarm.Text,
            }
        );
        foreach (var cell in new HashSet<Cell> { new(alarm.X, alarm.Y), new(alarm.ToX, alarm.ToY) })
        {
            if (layout.Contains(cell) && layout.AreaAt(cell.X) is var owner && owner != area)
            {
                Tell(
                    owner,
                    new Note
                    {
                        SetBlock = new SetBlock
                        {
                            X = cell.X,
                            Y = cell.Y,
                            Blocked = true,
                        },
                    }
                );
            }
        }
    }
}
