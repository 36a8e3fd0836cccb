using System.Data.Common;
using AreaActors.Actors.Clock;

namespace AreaActors.Actors.Databases;

/// <summary>
/// Keeps a node's floor clock with the time that the database's clock and the stored origin give, and so with the other nodes'.
/// A small difference is drift, and the node's clock gives way. A large one is a step of the database's clock, and the origin
/// gives way. An origin's floor time is one that some node has really reached, so a node that has slept catches up with it.
/// </summary>
internal sealed class ClockKeeper(Database database, FloorClock clock, TimeProvider time)
{
    /// <summary>By the wall's clock, the largest difference that counts as drift.</summary>
    public const int DriftMs = 1000;

    // A reading that takes longer says too little about when it was made.
    private const int SlowestReadingMs = 250;

    // Dates keep their meaning until a new origin has stood for this long, since many a step is soon taken back.
    private const int SettleMs = 60_000;

    /// <summary>To be called twice a second. Returns the difference, if this node has moved the origin because of it.</summary>
    public TimeSpan? Compare()
    {
        try
        {
            using var connection = database.Connect();
            return Compare(connection);
        }
        catch (Exception problem) when (Database.IsOutage(problem))
        {
            // The floor's clock runs on by itself.
            return null;
        }
    }

    private TimeSpan? Compare(DbConnection connection)
    {
        // A restore empties the table for a moment.
        if (StoreIdentity.ReadOrigin(connection) is not { } stored || stored.Speed != clock.Speed)
        {
            return null;
        }

        clock.CatchUp(stored.FloorMs);
        var (beforeMs, wallMs, afterMs) = (clock.ExactMs, database.ReadWallMs(connection, time), clock.ExactMs);
        if (afterMs - beforeMs > SlowestReadingMs * clock.Speed)
        {
            return null;
        }

        var storedMs = stored.FloorMs + ((wallMs - stored.WallMs) * clock.Speed);
        var behindMs = storedMs - Math.Clamp(storedMs, beforeMs, afterMs);
        if (Math.Abs(behindMs) > DriftMs * clock.Speed)
        {
            clock.Correct(0);
            var moved = stored with { WallMs = (long)Math.Round(wallMs), FloorMs = (long)((beforeMs + afterMs) / 2) };
            return StoreIdentity.MoveOrigin(connection, stored, moved) ? TimeSpan.FromMilliseconds(behindMs / clock.Speed) : null;
        }

        clock.Correct(behindMs);
        if (wallMs - stored.WallMs >= SettleMs)
        {
            clock.Origin = stored;
        }

        return null;
    }
}
