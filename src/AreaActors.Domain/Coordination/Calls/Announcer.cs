using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>Numbers and journals the entries of the public stream.</summary>
internal sealed class Announcer(Machine coordinator, Ledger ledger)
{
    public void Announce(Announcement announcement)
    {
        (announcement.Number, announcement.TimeMs) = (ledger.LastAnnouncement + 1, coordinator.NowMs);
        if (announcement.Alarm is null && ledger.Requests.TryGetValue(announcement.Request, out var request))
        {
            (announcement.Owed, announcement.Output) = (
                request.Owed,
                announcement.Output.Length > 0 ? announcement.Output : request.Output
            );
        }

        coordinator.Record(new Event { Announced = announcement });
        coordinator.Raise(Urgency.Soon);
    }

    public void AnnounceIfDone(LedgerRequest request)
    {
        if (request is { IsFinished: true, Cancelled: false })
        {
            Announce(
                new Announcement
                {
                    Topic = Topic.RequestDone,
                    Request = request.Id,
                    Flight = request.Flight,
                    Bag = request.Bag,
                    ElapsedMs = request.FinishedMs - request.MadeMs,
                }
            );
        }
    }
}
