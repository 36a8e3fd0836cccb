using System.Diagnostics;
using Akka.Actor;
using Akka.Pattern;
using Akka.Persistence;
using AreaActors.Actors.Journal;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Actors.Machines;

/// <summary>
/// The persistent actor of an area or of the coordinator. It hands its mailbox to the machine, has it decide once, journals
/// the outcome in one write, and only then acts. What arrives during a write goes into the next. The machine runs ahead of
/// the journal, so after any failure the actor stops, and its supervisor recovers a new one.
/// </summary>
internal sealed partial class MachineActor : UntypedPersistentActor, IWithTimers
{
    private readonly MachineId id;
    private readonly IMachineHost host;
    private readonly OwnWrites ownWrites;
    private readonly Machine machine;
    private readonly HashSet<object> callers = [];
    private readonly WriteSpans spans = new();
    private MachineFailure? failure;
    private (Commit Commit, Round Round) unconfirmed;
    private int messages;
    private bool isActive;
    private bool isBusy;
    private bool mustCommit;
    private long wakeArmedForMs = Machine.Never;
    private TimeSpan? lingerArmedFor;

    public MachineActor(MachineId id, IMachineHost host, OwnWrites ownWrites)
    {
        (this.id, this.host, this.ownWrites) = (id, host, ownWrites);
        machine = host.Create(id);
        PersistenceId = id.PersistenceId;
        (JournalPluginId, SnapshotPluginId) = (JournalPlugins.Journal, JournalPlugins.Snapshots);
    }

    public override string PersistenceId { get; }

    public ITimerScheduler Timers { get; set; } = null!;

    /// <summary>The actor under a supervisor that restarts it after a pause, and answers <see cref="Away"/> meanwhile.</summary>
    public static Props Supervised(MachineId id, IMachineHost host)
    {
        var options = Backoff
            .OnStop(
                Props.Create<MachineActor>(id, host, new OwnWrites { LossAtOpening = host.Settings.LossAtOpening }),
                "machine",
                host.Settings.ShortestBackOff,
                host.Settings.LongestBackOff,
                0.2,
                -1
            )
            .WithAutoReset(2 * host.Settings.LongestBackOff)
            .WithSupervisorStrategy(new OneForOneStrategy(_ => Directive.Stop))
            .WithReplyWhileStopped(new Away());
        return BackoffSupervisor.Props(options);
    }

    // Akka sets calls aside during a recovery, and drops them if it fails. Their callers must hear of that, and not wait in vain.
    protected override bool AroundReceive(Receive receive, object message)
    {
        if (message is Mail { Packet: null } && Caller() is { } caller)
        {
            callers.Add(caller);
        }

        return base.AroundReceive(receive, message);
    }

    protected override void OnCommand(object message)
    {
        if (failure is not null)
        {
            return;
        }

        try
        {
            Take(message);
        }
        catch (Exception problem)
        {
            Fail(FailureKind.Machine, problem);
        }
    }

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(FailureKind.Journal, cause);

    // Akka would carry on after a rejection, with a machine that is ahead of its journal for good.
    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) =>
        Fail(FailureKind.Journal, cause);

    protected override void PostStop()
    {
        foreach (var caller in callers)
        {
            ((IActorRef)caller).Tell(new Away());
        }

        host.Stopped(id, Self, failure);
        base.PostStop();
    }

    private void Take(object message)
    {
        switch (message)
        {
            case Mail mail:
                var caller = mail.Packet is null ? Caller() : null;
                spans.Take(mail.Call, caller);
                machine.Handle(mail, host.NowMs, caller);
                Arrived();
                break;
            case Wake:
                wakeArmedForMs = Machine.Never;
                Arrived();
                break;
            case Flush:
                (mustCommit, lingerArmedFor) = (true, null);
                Arrived();
                break;
            case EndOfBatch:
                Decide();
                break;
            case JournalEndChecked { Failure: { } problem }:
                Fail(FailureKind.Journal, problem);
                break;
            case JournalEndChecked:
                Act(unconfirmed.Commit, unconfirmed.Round);
                break;
            default:
                TakeSnapshotNews(message);
                break;
        }
    }

    private IActorRef? Caller() => Sender.IsNobody() || Sender.Equals(Context.System.DeadLetters) ? null : Sender;

    private void Arrived()
    {
        messages++;
        if (!isBusy)
        {
            EndBatch();
        }
    }

    // The message goes to the back of the mailbox, so one decision serves all that are now in it.
    private void EndBatch()
    {
        isBusy = true;
        Self.Tell(EndOfBatch.Instance);
    }

    private void Decide()
    {
        var started = Stopwatch.GetTimestamp();
        machine.Decide(host.NowMs);
        var round = new Round(messages, machine.WakeAtMs, Stopwatch.GetElapsedTime(started), null);
        messages = 0;
        if (machine.Urgency != Urgency.Now && !mustCommit)
        {
            Linger();
            Finish(round);
            return;
        }

        mustCommit = false;
        if (lingerArmedFor is not null)
        {
            Timers.Cancel(Flush.Instance);
            lingerArmedFor = null;
        }

        var commit = machine.TakeCommit();
        spans.Begin(commit);
        round = round with { WakeAtMs = machine.WakeAtMs };
        if (commit.Entry is not null)
        {
            Write(commit, commit.Entry, round);
        }
        else if (host.Settings.ChecksJournalEnd)
        {
            // A write shows that this machine's state is the journal's. With nothing to write, the journal has to be asked.
            unconfirmed = (commit, round);
            Journal.Tell(new JournalEnd(PersistenceId, LastSequenceNr));
        }
        else
        {
            Act(commit, round);
        }
    }

    private void Write(Commit commit, JournalEntry entry, Round round)
    {
        var snapshot = SnapshotIfDue(entry);
        var started = Stopwatch.GetTimestamp();
        ownWrites.Attempt(entry);
        PersistAsync(entry, _ =>
        {
            spans.End();
            ownWrites.Confirm(LastSequenceNr);
            if (!isActive)
            {
                isActive = true;
                host.Activated(id, Self);
            }

            Save(snapshot);
            Act(commit, round with { Writing = Stopwatch.GetElapsedTime(started) });
        });
    }

    private void Act(Commit commit, Round round)
    {
        host.Act(id, commit);
        foreach (var (caller, reply) in commit.Replies)
        {
            callers.Remove(caller);
            ((IActorRef)caller).Tell(reply, ActorRefs.NoSender);
        }

        Finish(round);
    }

    private void Finish(Round round)
    {
        if (round.WakeAtMs < wakeArmedForMs && host.Until(round.WakeAtMs) is { } wait)
        {
            wakeArmedForMs = round.WakeAtMs;
            Timers.StartSingleTimer(Wake.Instance, Wake.Instance, wait);
        }

        isBusy = false;
        if (messages > 0)
        {
            EndBatch();
        }

        host.Finished(id, round);
    }

    // What nobody waits for at all is still written before long, so that the journal of an idle store is complete.
    private void Linger()
    {
        var linger = host.Settings.Linger * (machine.Urgency == Urgency.Soon ? 1 : 10);
        if (linger is { } wait && (lingerArmedFor is null || wait < lingerArmedFor))
        {
            lingerArmedFor = wait;
            Timers.StartSingleTimer(Flush.Instance, Flush.Instance, wait);
        }
    }

    private void Fail(FailureKind kind, Exception cause)
    {
        failure ??= new MachineFailure(kind, cause);
        spans.End(cause);
        Context.Stop(Self);
    }

    /// <summary>Has the machine decide, since its time has come.</summary>
    public sealed class Wake : INoSerializationVerificationNeeded
    {
        public static readonly Wake Instance = new();
    }

    /// <summary>Has the machine write whatever it has put off.</summary>
    public sealed class Flush : INoSerializationVerificationNeeded
    {
        public static readonly Flush Instance = new();
    }

    private sealed class EndOfBatch : INoSerializationVerificationNeeded
    {
        public static readonly EndOfBatch Instance = new();
    }
}
