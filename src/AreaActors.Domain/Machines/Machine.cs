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

    private readonly Dictionary<int, Link> links = [];
    private readonly SortedSet<int> waitingLinks = [];
    private readonly List<Link> dueLinks = [];
    private List<(object Caller, Reply Reply)> replies = [];
    private JournalEntry pending = new();
    private long resendAtMs = Never;
    private long hostNowMs;

    /// <summary>The name of its journal.</summary>
    public abstract string PersistenceId { get; }

    public Urgency Urgency { get; private set; }

    /// <summary>
    /// The floor's time at which to call <see cref="Decide"/> again even if no message comes, or <see cref="Never"/>.
    /// </summary>
    public long WakeAtMs => Math.Min(resendAtMs, OwnWakeAtMs);

    /// <summary>The floor's time. It never goes back while this owner lives, and is not behind that of a message heard.</summary>
    public long NowMs { get; private set; }

    public MachineSettings Settings => settings;

    /// <summary>When what is sent now is overdue, or <see cref="Never"/> where nothing is ever lost.</summary>
    public long NextResendMs => settings.ResendMs is { } resendMs ? NowMs + resendMs : Never;

    public bool HasUnansweredNotes => waitingLinks.Count > 0;

    /// <summary>Whether an event was left half applied by an exception. The state is then worthless.</summary>
    protected bool IsDamaged { get; private set; }

    protected abstract long OwnWakeAtMs { get; }

    /// <exception cref="InvalidOperationException">It is from a later layout. One from an earlier layout is passed over.</exception>
    public void Restore(Snapshot snapshot)
    {
        if (!IsOfThisLayout(snapshot.Relayouts))
        {
            return;
        }

        NowMs = snapshot.TimeMs;
        foreach (var state in snapshot.Links)
        {
            LinkTo(state.Area).Restore(state);
            if (state.Unacknowledged.Count > 0)
            {
                waitingLinks.Add(state.Area);
            }
        }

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
        snapshot.Links.AddRange(
            links
                .Values.Where(link => link.Heard + link.Acknowledged > 0 || link.IsWaiting)
                .OrderBy(link => link.Area)
                .Select(link => link.Save())
        );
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
        Record(new Event { ActivatedMs = NowMs });
        Urgency = Urgency.Now;
        foreach (var area in waitingLinks)
        {
            SendAgain(links[area]);
        }

        OnActivated(downMs);
    }

    /// <summary>Takes in one message. Calls and queries are answered to the caller, and so are reports if one is given.</summary>
    public void Handle(Mail mail, long nowMs, object? caller = null)
    {
        AdvanceTo(nowMs);
        if (mail.BodyCase == Mail.BodyOneofCase.Packet)
        {
            Receive(mail.Packet);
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
        if (NowMs >= resendAtMs)
        {
            ResendOverdue();
        }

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
        return new Commit(entry, dueLinks.Count > 0 ? TakePackets() : [], TakeRelease(), answered);
    }

    /// <summary>Changes the state by an event, and adds the event to the next write. It must not be changed afterwards.</summary>
    public void Record(Event happened)
    {
        IsDamaged = true;
        Apply(happened);
        pending.Events.Add(happened);
        IsDamaged = false;
    }

    public void Tell(int area, Note note)
    {
        var link = LinkTo(area);
        if (!link.IsWaiting)
        {
            AwaitAcknowledgement(link);
        }

        Record(
            new Event
            {
                Told = new LinkNote { Area = area, Note = note },
            }
        );
        MakeDue(link, Urgency.Now);
    }

    public void Answer(object? caller, Reply reply)
    {
        if (caller is not null)
        {
            replies.Add((caller, reply));
            Urgency = Urgency.Now;
        }
    }

    public void Raise(Urgency urgency) => Urgency = urgency > Urgency ? urgency : Urgency;

    public bool IsUnanswered(int area) => links.GetValueOrDefault(area) is { IsWaiting: true };

    /// <summary>Whether the other end has left this link's notes unacknowledged for so long that it counts as away.</summary>
    public bool IsIgnored(int area) => links.GetValueOrDefault(area)?.Resends >= settings.ResendsUntilAway;

    /// <summary>Has the other end send a packet, as a sign of life.</summary>
    public void AskForAnswer(int area)
    {
        LinkTo(area).WantsAnswer = true;
        SendPacketTo(area);
    }

    /// <summary>Sends a packet with the next commit even if there is nothing to tell, for the quotes that it carries.</summary>
    protected void SendPacketTo(int area)
    {
        LinkTo(area).OwesPacket = true;
        MakeDue(LinkTo(area), Urgency.Now);
    }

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
        switch (happened.BodyCase)
        {
            case Event.BodyOneofCase.Heard:
                LinkTo(happened.Heard.Area).Heard++;
                break;
            case Event.BodyOneofCase.Told:
                LinkTo(happened.Told.Area).Add(happened.Told.Note);
                waitingLinks.Add(happened.Told.Area);
                break;
            case Event.BodyOneofCase.Acknowledged:
                var link = LinkTo(happened.Acknowledged.Area);
                link.Acknowledge(happened.Acknowledged.UpTo);
                if (!link.IsWaiting)
                {
                    waitingLinks.Remove(link.Area);
                }

                return;
        }

        Evolve(happened);
    }

    private void Receive(Packet packet)
    {
        CatchUpWith(packet.SentMs);
        ReadQuotes(packet);
        var link = LinkTo(packet.Area);
        if (packet.Acknowledged > link.Told)
        {
            // Only a successor can have told that much. The journal refuses this write, which stops a superseded owner.
            Record(new Event { ActivatedMs = NowMs });
            Urgency = Urgency.Now;
            return;
        }

        if (packet.Acknowledged > link.Acknowledged || !link.IsWaiting)
        {
            link.Resends = 0;
            OnAnswered(packet.Area);
        }

        if (packet.WantsAnswer)
        {
            SendPacketTo(packet.Area);
        }

        if (packet.Acknowledged > link.Acknowledged)
        {
            Record(
                new Event
                {
                    Acknowledged = new Acknowledged { Area = packet.Area, UpTo = packet.Acknowledged },
                }
            );
            link.WaitingSinceMs = NowMs;
            if (link.HasNotesToSend)
            {
                MakeDue(link, Urgency.Now);
            }
        }

        for (var i = 0; i < packet.Notes.Count; i++)
        {
            if (packet.FirstNote + i == link.Heard + 1)
            {
                OnNote(packet.Area, packet.Notes[i]);
            }

            MakeDue(link, link.OwesAcknowledgement ? Urgency.Now : Urgency.Soon);
        }
    }

    private List<Packet> TakePackets()
    {
        var packets = new List<Packet>(dueLinks.Count);
        foreach (var link in dueLinks)
        {
            // Where nothing is resent, an acknowledgement can wait for the next note.
            while (
                link.HasNotesToSend
                || (link.IsDue && (settings.ResendMs is not null || link.OwesAcknowledgement || link.OwesPacket))
            )
            {
                link.IsDue = false;
                packets.Add(link.NextPacket(NowMs));
                WriteQuotes(packets[^1]);
            }

            link.IsDue = false;
        }

        dueLinks.Clear();
        return packets;
    }

    private void ResendOverdue()
    {
        resendAtMs = waitingLinks.Count > 0 ? NowMs + settings.ResendMs!.Value : Never;
        foreach (var area in waitingLinks)
        {
            if (links[area].WaitingSinceMs + settings.ResendMs <= NowMs)
            {
                links[area].Resends++;
                SendAgain(links[area]);
            }
        }
    }

    private void SendAgain(Link link)
    {
        link.Rewind();
        AwaitAcknowledgement(link);
        MakeDue(link, Urgency.Now);
    }

    private void AwaitAcknowledgement(Link link)
    {
        link.WaitingSinceMs = NowMs;
        resendAtMs = Math.Min(resendAtMs, NextResendMs);
    }

    private void MakeDue(Link link, Urgency urgency)
    {
        Raise(urgency);
        if (!link.IsDue)
        {
            link.IsDue = true;
            dueLinks.Add(link);
        }
    }

    private Link LinkTo(int area) => links.TryGetValue(area, out var link) ? link : links[area] = new Link(area);
}
