using System.Data.Common;
using System.Text.RegularExpressions;
using AreaActors.Planning;

namespace AreaActors.Actors.Databases;

/// <summary>Where a store is kept: a SQLite file or a PostgreSQL database.</summary>
internal abstract partial class Database
{
    public const string IdentityTable = "area_actors_store";
    public const string JournalTable = "area_actors_journal";
    public const string SnapshotTable = "area_actors_snapshot";

    /// <summary>What messages call it. It never holds a password.</summary>
    public abstract string Name { get; }

    public abstract string ConnectionString { get; }

    /// <summary>For snapshots, which may take much longer than any other query.</summary>
    public virtual string SnapshotConnectionString => ConnectionString;

    /// <summary>How long a connection may spend on hosts that are silent, before it reaches the one that answers.</summary>
    public virtual TimeSpan LongestSearch => TimeSpan.Zero;

    /// <summary>The statements that make the tables of a new store.</summary>
    public abstract string Schema { get; }

    /// <exception cref="BadInputException">The text is neither a path nor a sound URL.</exception>
    public static Database Parse(string? text)
    {
        const string Remedy = "Give the path of a SQLite file or a postgres://user@host:port/database URL.";
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new BadInputException($"No database is named. {Remedy}");
        }

        if (
            text.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase)
            || text.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase)
        )
        {
            return new PostgresDatabase(text, Environment.GetEnvironmentVariable);
        }

        // The text is not repeated, since it may hold a password.
        return NoPath().IsMatch(text)
            ? throw new BadInputException($"The database setting is a connection string or an unknown kind of URL. {Remedy}")
            : new SqliteDatabase(text);
    }

    /// <summary>Opens a connection to a database that exists.</summary>
    public abstract DbConnection Connect();

    /// <summary>Starts a transaction that sees one instant of the database, and holds up no writer.</summary>
    public abstract DbTransaction BeginReading(DbConnection connection);

    /// <summary>Starts a transaction that other starting nodes wait for.</summary>
    public abstract DbTransaction BeginOpening(DbConnection connection);

    /// <summary>Whether a store has been made here.</summary>
    /// <exception cref="BadInputException">The place is taken by something else.</exception>
    public abstract bool HoldsStore(DbConnection connection);

    /// <summary>
    /// Keeps out every other process, or with <paramref name="shared"/> all but the nodes of a cluster. Makes an empty file if
    /// there is none.
    /// </summary>
    /// <exception cref="BadInputException">Another process has it.</exception>
    public abstract IDatabaseLock TakeLock(bool shared);

    /// <summary>The last step of opening, once the database is known to be this store's.</summary>
    public virtual void PrepareForWriting(DbConnection connection) { }

    /// <summary>At opening: what shows that the database has lost entries since it was last run, or null.</summary>
    public virtual string? FindLoss(DbConnection connection) => null;

    /// <summary>Every machine has journalled the loss that <see cref="FindLoss"/> found.</summary>
    public virtual void ForgetLoss() { }

    /// <summary>Returns once no failover can take back what the connection has read, and fails if that takes too long.</summary>
    public virtual void AwaitStandbys(DbConnection connection) { }

    /// <summary>The clock of the machine that the database is on, in Unix milliseconds.</summary>
    public virtual double ReadWallMs(DbConnection connection, TimeProvider time) =>
        (time.GetUtcNow() - DateTimeOffset.UnixEpoch).TotalMilliseconds;

    /// <summary>Closes the connections that are kept for reuse.</summary>
    public abstract void CloseIdleConnections();

    /// <summary>A failure while opening, as a message with a remedy.</summary>
    public abstract BadInputException Explain(Exception problem);

    /// <summary>
    /// Whether an exception means that the database could not be reached or used, and is no fault in this program.
    /// </summary>
    public static bool IsOutage(Exception problem) =>
        problem is DbException or TimeoutException or IOException or System.Net.Sockets.SocketException;

    [GeneratedRegex(
        @"://|^postgres(ql)?:|^:memory:$|(^|;)\s*(host|server|data source|password|pwd)\s*=|\0",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NoPath();
}

/// <summary>A process's hold on a database.</summary>
internal interface IDatabaseLock : IDisposable
{
    /// <summary>Whether no other process runs the store. Holds only inside <see cref="Database.BeginOpening"/>.</summary>
    bool IsAlone();

    /// <summary>Takes the hold again if the database was restarted. Returns what is wrong, or null.</summary>
    string? Renew();
}
