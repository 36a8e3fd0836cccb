using System.Buffers.Binary;
using System.Numerics;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Google.Protobuf;

namespace AreaActors.Actors.Journal;

/// <summary>
/// The bytes of a journal entry or a snapshot: the Protobuf message, and last in it field 2047, the CRC-32C of all before.
/// Protobuf alone would read most damaged bytes as some other state.
/// </summary>
internal static class StoredForm
{
    private const int TrailerLength = 6;

    private static ReadOnlySpan<byte> ChecksumTag => [0xFD, 0x7F];

    public static byte[] Write(IMessage message)
    {
        var length = message.CalculateSize();
        var bytes = new byte[length + TrailerLength];
        message.WriteTo(bytes.AsSpan(0, length));
        ChecksumTag.CopyTo(bytes.AsSpan(length));
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(length + ChecksumTag.Length), Checksum(bytes.AsSpan(0, length)));
        return bytes;
    }

    public static bool IsIntact(ReadOnlySpan<byte> bytes) =>
        bytes.Length > TrailerLength
        && bytes[^TrailerLength..].StartsWith(ChecksumTag)
        && BinaryPrimitives.ReadUInt32LittleEndian(bytes[^sizeof(uint)..]) == Checksum(bytes[..^TrailerLength]);

    /// <exception cref="InvalidDataException">The bytes are damaged, or in a newer format.</exception>
    public static JournalEntry ReadEntry(ReadOnlySpan<byte> bytes)
    {
        var entry = IsIntact(bytes)
            ? JournalEntry.Parser.ParseFrom(bytes[..^TrailerLength])
            : throw new InvalidDataException("A journal entry is damaged. Restore a backup.");
        return entry.Format <= MachineSettings.Format
            ? entry
            : throw new InvalidDataException(
                $"A journal entry was written by a newer version of AreaActors (format {entry.Format}; this version reads up to {MachineSettings.Format}). Upgrade."
            );
    }

    /// <summary>Null if the bytes are damaged or in a newer format. The journal then stands in for them.</summary>
    public static Snapshot? ReadSnapshot(ReadOnlySpan<byte> bytes) =>
        IsIntact(bytes) && Snapshot.Parser.ParseFrom(bytes[..^TrailerLength]) is { Format: <= MachineSettings.Format } snapshot
            ? snapshot
            : null;

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var sum = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            sum = BitOperations.Crc32C(sum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var last in bytes)
        {
            sum = BitOperations.Crc32C(sum, last);
        }

        return ~sum;
    }
}
