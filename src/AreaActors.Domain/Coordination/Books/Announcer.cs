using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Books;

/// <summary>Numbers and journals the entries of the public stream.</summary>
internal sealed class Announcer(Machine coordinator, Ledger ledger)
{
    public void Announce(Announcement announcement)
    {
        (announcement.Number, announcement.TimeMs) = (ledger.LastAnnouncement + 1, coordinator.NowMs);
        if (announcement.Alarm is null && ledger.Requests.TryGetValue(announcement.Request, out var request))
        {
            (announcement.Owed, announcement.Sequence) = (request.Owed, request.Sequence);
            announcement.Output = announcement.Output.Length > 0 ? announcement.Output : request.Output;
        }

        coordinator.Record(new Event { Announced = announcement });
        coordinator.Raise(Urgency.Soon);
    }

    public void Announce(Topic topic, LedgerRequest request, string by = "") =>
        Announce(
            new Announcement
            {
                Topic = topic,
                Request = request.Id,
                Flight = request.Flight,
                Bag = request.Bag,
                By = by,
            }
        );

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
                    ElapsedMs = Math.Max(0, request.FinishedMs - request.OpensMs),
                }
            );
        }
    }
}
