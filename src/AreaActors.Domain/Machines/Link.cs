using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Machines;

/// <summary>
/// One end of the link between the coordinator and an area. Notes are numbered, kept until acknowledged, and heard only in
/// order, so each takes effect exactly once however often packets are lost, repeated or reordered.
/// </summary>
internal sealed class Link(int area)
{
    private const int NotesInFlight = 8 * MachineSettings.PageSize;

    /// <summary>Half a network frame, so that the note that takes a packet over this limit still fits.</summary>
    private const int PacketBytes = 64_000;

    private readonly List<Note> unacknowledged = [];
    private long sent;
    private long heardWhenLastSent;

    public int Area => area;

    /// <summary>The number of the last note heard.</summary>
    public long Heard { get; set; }

    /// <summary>The number of the last note of ours that the other end has journalled.</summary>
    public long Acknowledged { get; private set; }

    /// <summary>The number of our last note.</summary>
    public long Told => Acknowledged + unacknowledged.Count;

    public bool IsWaiting => unacknowledged.Count > 0;

    public bool HasNotesToSend => sent < Acknowledged + Math.Min(unacknowledged.Count, NotesInFlight);

    /// <summary>Whether so much has been heard since the last packet that the other end may soon stop sending.</summary>
    public bool OwesAcknowledgement => Heard - heardWhenLastSent >= MachineSettings.PageSize;

    /// <summary>Whether a packet must go even with nothing to tell: for its quotes, or as a sign of life.</summary>
    public bool OwesPacket { get; set; }

    public bool WantsAnswer { get; set; }

    /// <summary>How often in a row its notes have been sent again with nothing acknowledged.</summary>
    public int Resends { get; set; }

    /// <summary>Whether the next commit already has a packet for this link.</summary>
    public bool IsDue { get; set; }

    /// <summary>Since when the oldest unacknowledged note has been on its way.</summary>
    public long WaitingSinceMs { get; set; }

    public void Add(Note note) => unacknowledged.Add(note);

    public void Acknowledge(long upTo)
    {
        unacknowledged.RemoveRange(0, (int)(upTo - Acknowledged));
        Acknowledged = upTo;
        sent = Math.Max(sent, upTo);
    }

    public void Rewind() => sent = Acknowledged;

    public Packet NextPacket(long nowMs)
    {
        var packet = new Packet
        {
            Area = area,
            FirstNote = sent + 1,
            Acknowledged = Heard,
            SentMs = nowMs,
            WantsAnswer = WantsAnswer,
        };
        (heardWhenLastSent, OwesPacket, WantsAnswer) = (Heard, false, false);
        for (var bytes = 0; HasNotesToSend && packet.Notes.Count < MachineSettings.PageSize && bytes < PacketBytes;)
        {
            packet.Notes.Add(unacknowledged[(int)(sent++ - Acknowledged)]);

            // Nearly every packet has one note, so the size of the last note to send is not calculated.
            bytes += HasNotesToSend ? packet.Notes[^1].CalculateSize() : 0;
        }

        return packet;
    }

    public LinkState Save() =>
        new()
        {
            Area = area,
            Heard = Heard,
            Acknowledged = Acknowledged,
            Unacknowledged = { unacknowledged },
        };

    public void Restore(LinkState state)
    {
        (Heard, Acknowledged, sent) = (state.Heard, state.Acknowledged, state.Acknowledged);
        unacknowledged.AddRange(state.Unacknowledged);
    }
}
