using System.Data.Common;
using AreaActors.Planning;
using Microsoft.Data.Sqlite;

namespace AreaActors.Actors.Databases;

/// <summary>A store in one SQLite file, which one process at a time may run.</summary>
internal sealed class SqliteDatabase(string path) : Database
{
    private const int NotADatabase = 26;

    public override string Name => path;

    /// <summary>With links followed, so that two names for one file share a lock.</summary>
    public string FullPath { get; } =
        new FileInfo(path) is { LinkTarget: not null } link
            ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
            : Path.GetFullPath(path);

    /// <summary>The database and the files that are kept beside it.</summary>
    public IReadOnlyList<string> Files => [path, FullPath, FullPath + "-wal", FullPath + "-shm", LockPath, CountPath];

    public override string ConnectionString =>
        field ??= new SqliteConnectionStringBuilder
        {
            DataSource = FullPath,
            Mode = SqliteOpenMode.ReadWrite,
            DefaultTimeout = 4,
        }.ToString();

    public override string Schema =>
        $"""
            CREATE TABLE {IdentityTable} (
              format INTEGER NOT NULL, layout TEXT NOT NULL, origin_wall_ms INTEGER NOT NULL, origin_floor_ms INTEGER NOT NULL,
              speed REAL NOT NULL, floor TEXT);
            CREATE TABLE {JournalTable} (
              ordering INTEGER PRIMARY KEY, persistence_id TEXT NOT NULL, sequence_number INTEGER NOT NULL, created INTEGER NOT NULL,
              deleted INTEGER NOT NULL, identifier INTEGER, manifest TEXT, message BLOB NOT NULL, UNIQUE (persistence_id, sequence_number));
            CREATE TABLE {SnapshotTable} (
              persistence_id TEXT NOT NULL, sequence_number INTEGER NOT NULL, created INTEGER NOT NULL,
              serializer_id INTEGER, manifest TEXT, snapshot BLOB NOT NULL, PRIMARY KEY (persistence_id, sequence_number));
            """;

    private string LockPath => FullPath + "-lock";

    private string CountPath => RowCountFile.PathBeside(FullPath);

    public override DbConnection Connect()
    {
        var connection = new SqliteConnection(ConnectionString);
        connection.Open();
        return connection;
    }

    public override DbTransaction BeginReading(DbConnection connection) =>
        ((SqliteConnection)connection).BeginTransaction(deferred: true);

    public override DbTransaction BeginOpening(DbConnection connection) => BeginReading(connection);

    public override bool HoldsStore(DbConnection connection)
    {
        var names = connection.Rows(row => row.GetString(0), "SELECT name FROM sqlite_master").ToList();

        if (names.Contains(IdentityTable))
        {
            return true;
        }

        // SQLite takes a file of one byte for an empty database.
        var isEmpty = names.Count == 0 && new FileInfo(FullPath).Length != 1;
        return isEmpty ? false : throw NoStore(null);
    }

    public override IDatabaseLock TakeLock(bool shared)
    {
        if (Directory.Exists(FullPath) || Path.EndsInDirectorySeparator(FullPath))
        {
            throw new BadInputException($"{Name} is a folder. Name a file in it, such as {Path.Combine(Name, "store.db")}.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(FullPath)))
        {
            throw new BadInputException($"The folder of {Name} does not exist. Make it, or name another file.");
        }

        var held = new LockFile(Lock());
        try
        {
            if (!File.Exists(FullPath))
            {
                // Whoever deletes the file wants a new store.
                File.Delete(CountPath);
                File.Create(FullPath).Dispose();
            }

            return held;
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    public override void PrepareForWriting(DbConnection connection) => connection.Execute("PRAGMA journal_mode = WAL");

    public override string? FindLoss(DbConnection connection)
    {
        if (!File.Exists(CountPath))
        {
            return null;
        }

        using var count = new RowCountFile(FullPath);
        var missing = count.FindMissing(connection.Number($"SELECT max(ordering) FROM {JournalTable}") ?? 0);
        return missing > 0 ? $"The database file lacks the last {missing} of the entries that were written to it." : null;
    }

    public override void ForgetLoss()
    {
        using var count = new RowCountFile(FullPath);
        count.ForgetLoss();
    }

    public override void CloseIdleConnections()
    {
        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
    }

    public override BadInputException Explain(Exception problem) =>
        problem switch
        {
            SqliteException { SqliteErrorCode: NotADatabase } => NoStore(problem),
            SqliteException when !File.Exists(FullPath) => new(
                $"There is no store at {Name}. Name the file that a store was run on.",
                problem
            ),
            _ => new(
                $"{Name} cannot be opened: {problem.Message} Check its permissions and the disk, or restore a backup.",
                problem
            ),
        };

    private BadInputException NoStore(Exception? cause) =>
        new($"{Name} is not an AreaActors store, and was left as it is. Name a store or a file that does not exist yet.", cause);

    // The lock is on a file of its own: closing any other handle on the database would drop SQLite's locks on Unix.
    private FileStream Lock()
    {
        try
        {
            return new FileStream(
                LockPath,
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None,
                0,
                FileOptions.DeleteOnClose
            );
        }
        catch (IOException problem) when (File.Exists(LockPath))
        {
            throw new BadInputException(
                $"{Name} is in use by another process. Stop that one first; several nodes need PostgreSQL and a cluster.",
                problem
            );
        }
    }

    private sealed class LockFile(FileStream file) : IDatabaseLock
    {
        public bool IsAlone() => true;

        public string? Renew() => null;

        public void Dispose() => file.Dispose();
    }
}
