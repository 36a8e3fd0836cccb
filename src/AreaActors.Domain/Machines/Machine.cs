using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Machines;

/// <summary>
/// An area or the coordinator: no clock, randomness or I/O. A host recovers it with <see cref="Restore"/> and
/// <see cref="Replay"/>, and calls <see cref="Activate"/>. From then on it passes in the messages at hand with
/// <see cref="Handle"/>, calls <see cref="Decide"/>, and journals each <see cref="Commit"/> before acting on it.
/// The state runs ahead of the journal, so after a failed write the host must drop the machine and recover a new one.
/// </summary>
internal abstract class Machine(MachineSettings settings)
{
    public const long Never = long.MaxValue;

    private List<(object Caller, Reply Reply)> replies = [];
    private JournalEntry pending = new();
    private long hostNowMs;

    /// <summary>The name of its journal.</summary>
    public abstract string PersistenceId { get; }

    public Urgency Urgency { get; private set; }

    /// <summary>
    /// The floor's time at which to call <see cref="Decide"/> again even if no message comes, or <see cref="Never"/>.
    /// </summary>
    public long WakeAtMs => Math.Min(Links.ResendAtMs, OwnWakeAtMs);

    /// <summary>The floor's time. It never goes back while this owner lives, and is not behind that of a message heard.</summary>
    public long NowMs { get; private set; }

    public MachineSettings Settings => settings;

    /// <summary>When what is sent now is overdue, or <see cref="Never"/> where nothing is ever lost.</summary>
    public long NextResendMs => settings.ResendMs is { } resendMs ? NowMs + resendMs : Never;

    public Links Links => field ??= new Links(this, OnNote, OnAnswered, WriteQuotes);

    /// <summary>Whether an event was left half applied by an exception. The state is then worthless.</summary>
    protected bool IsDamaged { get; private set; }

    protected abstract long OwnWakeAtMs { get; }

    /// <exception cref="InvalidOperationException">
    /// The record is from a later layout. A record from an earlier layout is skipped, with no exception.
    /// </exception>
    public void Restore(Snapshot snapshot)
    {
        if (!IsOfThisLayout(snapshot.Relayouts))
        {
            return;
        }

        NowMs = snapshot.TimeMs;
        Links.Restore(snapshot.Links);
        RestoreState(snapshot);
    }

    /// <inheritdoc cref="Restore"/>
    public void Replay(JournalEntry entry)
    {
        if (!IsOfThisLayout(entry.Relayouts))
        {
            return;
        }

        if (!entry.Start.IsEmpty)
        {
            Restore(Snapshot.Parser.ParseFrom(entry.Start));
        }

        NowMs = entry.TimeMs;
        foreach (var happened in entry.Events)
        {
            Apply(happened);
        }
    }

    /// <summary>
    /// The durable state, sharing nothing that the machine will change. Take it straight after <see cref="TakeCommit"/>,
    /// and store it once that commit's entry is written.
    /// </summary>
    public Snapshot TakeSnapshot()
    {
        var snapshot = new Snapshot
        {
            Format = MachineSettings.Format,
            TimeMs = NowMs,
            Relayouts = settings.Relayouts,
        };
        snapshot.Links.AddRange(Links.Save());
        SaveState(snapshot);
        return snapshot;
    }

    /// <summary>Ends recovery. The first commit fences any earlier owner out, and sends again whatever is unanswered.</summary>
    public void Activate(long nowMs)
    {
        // An earlier owner's clock may have been far ahead. Keeping its time would stop every timer until this one caught up.
        NowMs = NowMs - nowMs > settings.AwayMs ? nowMs : NowMs;
        var downMs = nowMs - NowMs;
        AdvanceTo(nowMs);
        Fence();
        Links.SendAllAgain();
        OnActivated(downMs);
    }

    /// <summary>
    /// The journal has lost entries that were acted on, so the books may differ from the floor. The whole store stops handing
    /// out orders, and raises an alarm, until a person resumes it.
    /// </summary>
    /// <param name="evidence">A sentence that says what shows the loss.</param>
    public abstract void Halt(string evidence);

    /// <summary>Takes in one message. Calls and queries are answered to the caller, and so are reports if one is given.</summary>
    public void Handle(Mail mail, long nowMs, object? caller = null)
    {
        AdvanceTo(nowMs);
        if (mail.BodyCase == Mail.BodyOneofCase.Packet)
        {
            CatchUpWith(mail.Packet.SentMs);
            ReadQuotes(mail.Packet);
            Links.Receive(mail.Packet);
        }
        else
        {
            OnMessage(mail, caller);
        }
    }

    /// <summary>Makes every decision that the state now calls for.</summary>
    public void Decide(long nowMs)
    {
        AdvanceTo(nowMs);
        Links.ResendOverdue();
        OnDecide();
    }

    public Commit TakeCommit()
    {
        JournalEntry? entry = null;
        if (pending.Events.Count > 0)
        {
            (entry, pending) = (pending, new JournalEntry());
            (entry.Format, entry.TimeMs, entry.Relayouts) = (MachineSettings.Format, NowMs, settings.Relayouts);
            Stamp(entry);
        }

        IReadOnlyList<(object, Reply)> answered = [];
        if (replies.Count > 0)
        {
            (answered, replies) = (replies, []);
        }

        Urgency = Urgency.None;
        return new Commit(entry, Links.TakePackets(), TakeRelease(), answered);
    }

    /// <summary>Changes the state by an event, and adds the event to the next write. It must not be changed afterwards.</summary>
    public void Record(Event happened)
    {
        IsDamaged = true;
        Apply(happened);
        pending.Events.Add(happened);
        IsDamaged = false;
    }

    /// <summary>Forces a write. It takes the journal's next number, or fails if a later owner has written.</summary>
    public void Fence()
    {
        Record(new Event { ActivatedMs = NowMs });
        Urgency = Urgency.Now;
    }

    public void Tell(int area, Note note) => Links.Tell(area, note);

    public void Answer(object? caller, Reply reply)
    {
        if (caller is not null)
        {
            replies.Add((caller, reply));
            Urgency = Urgency.Now;
        }
    }

    public void Raise(Urgency urgency) => Urgency = urgency > Urgency ? urgency : Urgency;

    /// <summary>
    /// Keeps this machine's time from being behind a message's. Clocks differ a little, but a time that is more than one resend
    /// ahead of the host's is another machine's mistake, and is not followed.
    /// </summary>
    protected void CatchUpWith(long heardMs) =>
        NowMs = heardMs - hostNowMs > settings.ResendMs ? NowMs : Math.Max(NowMs, heardMs);

    /// <summary>The only way in which durable state changes. It reads nothing but the state and the event.</summary>
    protected abstract void Evolve(Event happened);

    protected abstract void SaveState(Snapshot snapshot);

    protected abstract void RestoreState(Snapshot snapshot);

    protected abstract void OnMessage(Mail mail, object? caller);

    /// <summary>Must record the note as heard, by <see cref="RecordHeard"/>, exactly once.</summary>
    protected abstract void OnNote(int area, Note note);

    protected abstract void OnDecide();

    protected abstract void ReadQuotes(Packet packet);

    protected abstract void WriteQuotes(Packet packet);

    /// <param name="downMs">The time since the last write of the owner before.</param>
    protected abstract void OnActivated(long downMs);

    /// <summary>A packet has shown that the other end hears us.</summary>
    protected virtual void OnAnswered(int area) { }

    protected virtual FloorRelease? TakeRelease() => null;

    protected virtual void Stamp(JournalEntry entry) { }

    protected void RecordHeard(int area, Note note) =>
        Record(
            new Event
            {
                Heard = new LinkNote { Area = area, Note = note },
            }
        );

    private bool IsOfThisLayout(int relayouts) =>
        relayouts <= settings.Relayouts
            ? relayouts == settings.Relayouts
            : throw new InvalidOperationException(
                "The store has been given another layout since this process started. Start it again with that layout."
            );

    private void AdvanceTo(long nowMs) => (hostNowMs, NowMs) = (nowMs, Math.Max(NowMs, nowMs));

    private void Apply(Event happened)
    {
        Links.Evolve(happened);
        Evolve(happened);
    }
}
