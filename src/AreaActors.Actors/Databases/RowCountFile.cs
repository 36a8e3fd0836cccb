using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace AreaActors.Actors.Databases;

/// <summary>
/// A file beside a SQLite store that says how many journal rows were ever committed. SQLite drops a damaged part of its log in
/// silence, and takes an emptied file for a new one, so only a count that is kept outside it can show the loss.
/// It is written after each commit and never synced: it costs little, and after a loss of power it can only be too low.
/// </summary>
internal sealed class RowCountFile(string databasePath) : IDisposable
{
    private const int CountAt = 0;

    // The next write lowers the count, so a loss is noted here until every machine has journalled it.
    private const int MissingAt = sizeof(long);

    private readonly SafeFileHandle file = File.OpenHandle(
        PathBeside(databasePath),
        FileMode.OpenOrCreate,
        FileAccess.ReadWrite,
        FileShare.ReadWrite
    );

    public static string PathBeside(string databasePath) => databasePath + "-count";

    public void Write(long rows) => Write(CountAt, rows);

    /// <summary>How many committed rows the journal lacks. It says so again until <see cref="ForgetLoss"/>.</summary>
    public long FindMissing(long rowsInJournal)
    {
        var missing = Math.Max(Read(CountAt) - rowsInJournal, Read(MissingAt));
        Write(MissingAt, missing);
        return missing;
    }

    public void ForgetLoss() => Write(MissingAt, 0);

    public void Dispose() => file.Dispose();

    private long Read(int offset)
    {
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        return RandomAccess.Read(file, bytes, offset) == bytes.Length ? BinaryPrimitives.ReadInt64LittleEndian(bytes) : 0;
    }

    private void Write(int offset, long number)
    {
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, number);
        RandomAccess.Write(file, bytes, offset);
    }
}
