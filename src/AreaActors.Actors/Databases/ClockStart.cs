using System.Data.Common;
using AreaActors.Actors.Clock;
using AreaActors.Planning;

namespace AreaActors.Actors.Databases;

/// <summary>Where a starting node's floor clock begins.</summary>
/// <param name="database">The store's.</param>
/// <param name="connection">Inside <see cref="Database.BeginOpening"/>.</param>
/// <param name="time">This machine's clocks.</param>
internal sealed class ClockStart(Database database, DbConnection connection, TimeProvider time)
{
    // When this machine's clock and the database's are further apart, one of them is wrong.
    private const int DisagreementMs = 60_000;

    private const int MostLooks = 5;

    public FloorClock OfNewStore(double speed) => new(new ClockOrigin((long)WallMs(), 0, speed), time);

    /// <summary>
    /// For a store that no node runs. Only the wall's clock can say how long it was down. The stored origin stays, unless the
    /// speed has changed or that clock cannot be believed.
    /// </summary>
    public FloorClock Resume(ClockOrigin stored, long journalledMs, double speed)
    {
        var (wallMs, ownMs) = (WallMs(), time.GetUtcNow().ToUnixTimeMilliseconds());

        // Counting too little of the time does no harm, while too much makes keys expire.
        var believedMs = wallMs - ownMs > DisagreementMs ? ownMs : wallMs;
        var floorMs = Math.Max(stored.FloorMsAt(believedMs), Math.Max(journalledMs, stored.FloorMs));
        var fits = speed == stored.Speed && floorMs == stored.FloorMsAt(wallMs) && wallMs >= stored.WallMs;
        return new FloorClock(fits ? stored : new ClockOrigin((long)wallMs, floorMs, speed), time, floorMs);
    }

    /// <summary>For a store that other nodes run, whose time this one takes from the database.</summary>
    public FloorClock Join(ClockOrigin stored, long journalledMs, double speed)
    {
        if (speed != stored.Speed)
        {
            throw new BadInputException(
                $"Other nodes run {database.Name} at speed {stored.Speed}, not {speed}. "
                    + "Give this one the same speed, or stop them all first."
            );
        }

        var driftMs = ClockKeeper.DriftMs * speed;
        var clock = Read(stored, journalledMs);

        // A time far beyond the last one stored may come of a step that the others have yet to notice. It must hold for a while.
        for (var look = 0; look < MostLooks && clock.ExactMs > Math.Max(journalledMs, stored.FloorMs) + (2 * driftMs); look++)
        {
            Thread.Sleep(ClockKeeper.DriftMs);
            var earlier = clock;
            clock = Read(stored = StoreIdentity.ReadOrigin(connection) ?? stored, journalledMs);
            if (Math.Abs(clock.ExactMs - earlier.ExactMs) < driftMs)
            {
                break;
            }
        }

        return clock;
    }

    private FloorClock Read(ClockOrigin stored, long journalledMs) =>
        new(stored, time, Math.Max(stored.FloorMsAt(WallMs()), Math.Max(journalledMs, stored.FloorMs)));

    private double WallMs()
    {
        // The first reading in a process is slow, and so stale when it arrives.
        database.ReadWallMs(connection, time);
        return database.ReadWallMs(connection, time);
    }
}
