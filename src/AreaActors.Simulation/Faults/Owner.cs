using AreaActors.Domain;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Google.Protobuf;

namespace AreaActors.Simulation.Faults;

/// <summary>
/// One life of an area or the coordinator, hosted as an actor hosts it: messages wait while a write is under way.
/// </summary>
internal sealed class Owner(FaultyEngine engine, Seat seat, long clockErrorMs) : IFloorListener
{
    private const int LongestRestartMs = 15_000;
    private const int LongestPauseMs = 60_000;

    private static readonly FaultKind[] WriteFaults =
    [
        FaultKind.CrashBeforeWrite,
        FaultKind.CrashDuringWrite,
        FaultKind.CrashAfterWrite,
        FaultKind.FalseWriteFailure,
        FaultKind.Pause,
    ];

    private readonly Agenda agenda = engine.Agenda;
    private readonly FaultDice dice = engine.Dice;
    private readonly Machine machine = seat.Journal.Recover();
    private readonly Queue<(Mail Mail, object? Caller)> mailbox = new();
    private int written = seat.Journal.Length;
    private bool isBusy;
    private long timerAtMs = Machine.Never;
    private long lingerUntilMs = Machine.Never;

    // Drawn a write ahead, so that the state at the last sound write is kept for comparing with the recovered one.
    private FaultKind? nextFault;

    public bool IsDead { get; private set; }

    public long NowMs => agenda.NowMs;

    /// <summary>What its own machine takes for the time.</summary>
    private long ClockMs => NowMs + clockErrorMs;

    public void Activate()
    {
        machine.Activate(ClockMs);
        Work();
    }

    public void Report(IReadOnlyList<FloorReport> reports) =>
        engine.Network.Send(FaultyNetwork.Floor, seat.Index, () => Post(Mail.Of(reports), null));

    public void Post(Mail mail, object? caller)
    {
        mailbox.Enqueue((mail, caller));
        Work();
    }

    public void Die()
    {
        IsDead = true;
        seat.Replace(this, dice.SpanMs(LongestRestartMs));
    }

    private void Work()
    {
        if (IsDead || isBusy)
        {
            return;
        }

        while (mailbox.TryDequeue(out var message))
        {
            machine.Handle(message.Mail, ClockMs, message.Caller);
        }

        machine.Decide(ClockMs);
        if (machine.Urgency == Urgency.Soon)
        {
            lingerUntilMs = Math.Min(lingerUntilMs, NowMs + engine.LingerMs);
        }

        if (machine.Urgency == Urgency.Now || NowMs >= lingerUntilMs)
        {
            lingerUntilMs = Machine.Never;
            Write(machine.TakeCommit());
        }

        SetTimer(
            Math.Min(
                lingerUntilMs,
                machine.WakeAtMs is var wakeAtMs and not Machine.Never ? wakeAtMs - clockErrorMs : Machine.Never
            )
        );
    }

    private void SetTimer(long atMs)
    {
        if (atMs >= timerAtMs)
        {
            return;
        }

        agenda.At(timerAtMs = atMs, () =>
        {
            if (timerAtMs == atMs)
            {
                timerAtMs = Machine.Never;
                Work();
            }
        });
    }

    private void Write(Commit commit)
    {
        if (commit.Entry is not { } entry)
        {
            engine.Act(seat.Index, commit, this);
            return;
        }

        var (number, fault) = (++written, nextFault ?? (dice.Random.Chance(0.2) ? DrawFault(written) : null));
        (isBusy, nextFault) = (true, fault is null ? DrawFault(written + 1) : null);
        var savesSnapshot = number % engine.SnapshotEvery == 0;
        var state = savesSnapshot || fault is not null || nextFault is not null ? machine.TakeSnapshot().ToByteArray() : null;
        bool Append() => seat.Journal.TryAppend(number, entry, state);
        void Finish(bool isStored)
        {
            if (!isStored)
            {
                Die();
                return;
            }

            if (savesSnapshot)
            {
                seat.Journal.SaveSnapshot(number, state!);
            }

            engine.Act(seat.Index, commit, this);
            isBusy = false;
            Work();
        }

        agenda.After(
            dice.Random.Next(engine.WriteMs + 1),
            fault is { } kind ? () => Suffer(kind, commit, Append, Finish) : () => Finish(Append())
        );
    }

    private FaultKind? DrawFault(int write) => dice.DrawOneOf(WriteFaults, new Occasion(seat.Index, seat.Index, Number: write));

    private void Suffer(FaultKind fault, Commit commit, Func<bool> append, Action<bool> finish)
    {
        dice.Count(fault);
        switch (fault)
        {
            case FaultKind.Pause:
                Pause(append, finish);
                return;

            // The database may still carry the write out, even after the next owner has read the journal.
            case FaultKind.CrashDuringWrite when dice.Random.Chance(0.7):
                agenda.After(dice.SpanMs(LongestRestartMs), () => append());
                break;
            case FaultKind.CrashAfterWrite when append():
                engine.Act(
                    seat.Index,
                    new Commit(null, Some(commit.Packets), dice.Random.Chance(0.5) ? commit.Release : null, Some(commit.Replies)),
                    this
                );
                break;

            // The node lives on, so it recovers at once.
            case FaultKind.FalseWriteFailure:
                append();
                seat.Replace(this, afterMs: 0);
                break;
        }

        Die();
    }

    /// <summary>
    /// Freezes with a write in hand, or with one stored and not acted on. It wakes knowing nothing of its successor.
    /// </summary>
    private void Pause(Func<bool> append, Action<bool> finish)
    {
        bool? isStored = dice.Random.Chance(0.5) ? append() : null;
        var downingMs = dice.SpanMs(LongestRestartMs);
        seat.Replace(this, downingMs);
        agenda.After(downingMs + dice.SpanMs(LongestPauseMs) - 1, () =>
        {
            seat.Woken = this;
            agenda.After(dice.Random.Next(LongestRestartMs), Die);
            finish(isStored ?? append());
        });
    }

    private List<T> Some<T>(IReadOnlyList<T> items) => [.. items.Take(dice.Random.Next(items.Count + 1))];
}
