using AreaActors.Actors.Telemetry;
using Microsoft.Extensions.Logging;

namespace AreaActors.Actors.Clustering;

/// <summary>Says who comes and goes, once for each change.</summary>
internal sealed class RosterLog(ILogger logger, ServiceWatch service)
{
    private Dictionary<int, (NodeStanding Standing, bool IsUnheard)> known = [];

    public static string Reason(Departure? departure) =>
        departure switch
        {
            Departure.Died => "its database session and its port were closed",
            Departure.FellSilent => "its heartbeats stopped reaching the database",
            Departure.CutOff => "it was cut off from the other nodes",
            _ => "it is no longer listed in the database",
        };

    public void Write(IReadOnlyList<RosterRow> rows, int[] unheard)
    {
        foreach (var row in rows)
        {
            var (standing, wasUnheard) = known.GetValueOrDefault(row.Uid);
            if (row.Departure is null && row.Standing != standing && row.Standing is NodeStanding.Up or NodeStanding.Leaving)
            {
                logger.NodeChanged(row.Node, row.Standing == NodeStanding.Up ? "up" : "leaving");
            }
            else if (row.Departure is null && standing == NodeStanding.Up && unheard.Contains(row.Uid) != wasUnheard)
            {
                logger.NodeChanged(row.Node, wasUnheard ? "reachable" : "unreachable");
            }
            else if (row.Departure == Departure.Left && standing != NodeStanding.Outside)
            {
                logger.NodeChanged(row.Node, "removed");
            }
            else if (row.Departure is not null && standing != NodeStanding.Outside)
            {
                logger.NodeLost(row.Node, Reason(row.Departure));
                service.Interrupted();
            }
        }

        known = rows.Where(row => row.Departure is null)
            .ToDictionary(row => row.Uid, row => (row.Standing, unheard.Contains(row.Uid)));
    }
}
