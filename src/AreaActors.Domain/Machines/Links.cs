using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Machines;

/// <summary>
/// A machine's ends of its links: the coordinator has one for each area, and an area has one. It sends and resends.
/// </summary>
/// <param name="machine">Journals what is told, heard and acknowledged.</param>
/// <param name="onNote">Gets each note once, in order, with the area of its link.</param>
/// <param name="onAnswered">Gets the area of a link whose other end has shown that it hears this one.</param>
/// <param name="writeQuotes">Completes each packet before it goes.</param>
internal sealed class Links(Machine machine, Action<int, Note> onNote, Action<int> onAnswered, Action<Packet> writeQuotes)
{
    private readonly MachineSettings settings = machine.Settings;
    private readonly Dictionary<int, Link> links = [];
    private readonly SortedSet<int> waitingLinks = [];
    private readonly List<Link> dueLinks = [];

    public long ResendAtMs { get; private set; } = Machine.Never;

    public bool HasUnansweredNotes => waitingLinks.Count > 0;

    public bool IsUnanswered(int area) => links.GetValueOrDefault(area) is { IsWaiting: true };

    /// <summary>Whether the other end has left this link's notes unacknowledged for so long that it counts as away.</summary>
    public bool IsIgnored(int area) => links.GetValueOrDefault(area)?.Resends >= settings.ResendsUntilAway;

    public IEnumerable<LinkState> Save() =>
        links
            .Values.Where(link => link.Heard + link.Acknowledged > 0 || link.IsWaiting)
            .OrderBy(link => link.Area)
            .Select(link => link.Save());

    public void Restore(IEnumerable<LinkState> states)
    {
        foreach (var state in states)
        {
            LinkTo(state.Area).Restore(state);
            if (state.Unacknowledged.Count > 0)
            {
                waitingLinks.Add(state.Area);
            }
        }
    }

    public void Evolve(Event happened)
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

                break;
        }
    }

    public void Tell(int area, Note note)
    {
        var link = LinkTo(area);
        if (!link.IsWaiting)
        {
            AwaitAcknowledgement(link);
        }

        machine.Record(
            new Event
            {
                Told = new LinkNote { Area = area, Note = note },
            }
        );
        MakeDue(link, Urgency.Now);
    }

    /// <summary>Has the other end send a packet, as a sign of life.</summary>
    public void AskForAnswer(int area)
    {
        LinkTo(area).WantsAnswer = true;
        SendPacketTo(area);
    }

    /// <summary>Sends a packet with the next commit even if there is nothing to tell, for the quotes that it carries.</summary>
    public void SendPacketTo(int area)
    {
        LinkTo(area).OwesPacket = true;
        MakeDue(LinkTo(area), Urgency.Now);
    }

    public void SendAllAgain()
    {
        foreach (var area in waitingLinks)
        {
            SendAgain(links[area]);
        }
    }

    public void Receive(Packet packet)
    {
        var link = LinkTo(packet.Area);
        if (packet.Acknowledged > link.Told)
        {
            // The other end acknowledges notes that this machine never told. Either a newer owner told them, and the journal
            // refuses this write, or the journal has lost entries.
            machine.Fence();
            machine.Halt($"The journal of {machine.PersistenceId} lacks notes that were already heard.");
            return;
        }

        if (packet.Acknowledged > link.Acknowledged || !link.IsWaiting)
        {
            link.Resends = 0;
            onAnswered(packet.Area);
        }

        if (packet.WantsAnswer)
        {
            SendPacketTo(packet.Area);
        }

        if (packet.Acknowledged > link.Acknowledged)
        {
            machine.Record(
                new Event
                {
                    Acknowledged = new Acknowledged { Area = packet.Area, UpTo = packet.Acknowledged },
                }
            );
            link.WaitingSinceMs = machine.NowMs;
            if (link.HasNotesToSend)
            {
                MakeDue(link, Urgency.Now);
            }
        }

        for (var i = 0; i < packet.Notes.Count; i++)
        {
            if (packet.FirstNote + i == link.Heard + 1)
            {
                onNote(packet.Area, packet.Notes[i]);
            }

            MakeDue(link, link.OwesAcknowledgement ? Urgency.Now : Urgency.Soon);
        }
    }

    public IReadOnlyList<Packet> TakePackets()
    {
        if (dueLinks.Count == 0)
        {
            return [];
        }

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
                packets.Add(link.NextPacket(machine.NowMs));
                writeQuotes(packets[^1]);
            }

            link.IsDue = false;
        }

        dueLinks.Clear();
        return packets;
    }

    public void ResendOverdue()
    {
        if (machine.NowMs < ResendAtMs)
        {
            return;
        }

        ResendAtMs = waitingLinks.Count > 0 ? machine.NowMs + settings.ResendMs!.Value : Machine.Never;
        foreach (var area in waitingLinks)
        {
            if (links[area].WaitingSinceMs + settings.ResendMs <= machine.NowMs)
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
        link.WaitingSinceMs = machine.NowMs;
        ResendAtMs = Math.Min(ResendAtMs, machine.NextResendMs);
    }

    private void MakeDue(Link link, Urgency urgency)
    {
        machine.Raise(urgency);
        if (!link.IsDue)
        {
            link.IsDue = true;
            dueLinks.Add(link);
        }
    }

    private Link LinkTo(int area) => links.TryGetValue(area, out var link) ? link : links[area] = new Link(area);
}
