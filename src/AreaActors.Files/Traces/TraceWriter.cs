using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using AreaActors.Planning;

namespace AreaActors.Files.Traces;

/// <summary>
/// Formats records straight into bytes: a day has hundreds of thousands, and they are written before the JIT has warmed up.
/// </summary>
internal sealed class TraceWriter(Stream stream)
{
    // More than a record needs besides its names. A character takes at most six bytes when escaped.
    private const int FixedBytes = 256;

    private byte[] buffer = new byte[1 << 16];
    private int filled;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteAll(IEnumerable<TraceRecord> records)
    {
        foreach (var record in records)
        {
            Reserve(FixedBytes + (6 * (record.Bag.Length + record.Port.Length)));
            Put("{\"t\":"u8);
            PutSeconds(record.TimeMs);
            Put(
                record.Kind switch
                {
                    TraceKind.Enter => ",\"type\":\"enter\",\"bag\":\""u8,
                    TraceKind.Move => ",\"type\":\"move\",\"bag\":\""u8,
                    TraceKind.Leave => ",\"type\":\"leave\",\"bag\":\""u8,
                    TraceKind.Adopt => ",\"type\":\"adopt\",\"bag\":\""u8,
                    TraceKind.Relocate => ",\"type\":\"relocate\",\"bag\":\""u8,
                    _ => ",\"type\":\"remove\",\"bag\":\""u8,
                }
            );
            PutText(record.Bag);
            if (record.Kind == TraceKind.Move)
            {
                PutCell("\",\"from\":["u8, record.From);
                PutCell("],\"to\":["u8, record.To);
                Put("],\"end\":"u8);
                PutSeconds(record.EndMs);
                Put("}\n"u8);
                continue;
            }

            if (record.Kind is TraceKind.Adopt or TraceKind.Relocate)
            {
                PutCell("\",\"to\":["u8, record.To);
                Put("]}\n"u8);
                continue;
            }

            if (record.Kind == TraceKind.Remove)
            {
                Put("\"}\n"u8);
                continue;
            }

            Put(record.Kind == TraceKind.Enter ? "\",\"input\":\""u8 : "\",\"output\":\""u8);
            PutText(record.Port);
            if (record.Kind == TraceKind.Leave)
            {
                Put("\",\"request\":\"R"u8);
                PutNumber(record.Request);
            }

            Put("\"}\n"u8);
        }

        stream.Write(buffer, 0, filled);
    }

    private void Reserve(int bytes)
    {
        if (filled + bytes > buffer.Length)
        {
            stream.Write(buffer, 0, filled);
            (buffer, filled) = (bytes > buffer.Length ? new byte[bytes] : buffer, 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(buffer.AsSpan(filled));
        filled += bytes.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PutNumber(long number)
    {
        Utf8Formatter.TryFormat(number, buffer.AsSpan(filled), out var written);
        filled += written;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PutCell(ReadOnlySpan<byte> before, Cell cell)
    {
        Put(before);
        PutNumber(cell.X);
        Put(","u8);
        PutNumber(cell.Y);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PutSeconds(long ms)
    {
        Put(ms < 0 ? "-"u8 : []);
        ms = Math.Abs(ms);
        PutNumber(ms / 1000);
        Put([(byte)'.', (byte)('0' + (ms / 100 % 10)), (byte)('0' + (ms / 10 % 10)), (byte)('0' + (ms % 10))]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PutText(string text)
    {
        var start = filled;
        foreach (var letter in text)
        {
            if (letter is < ' ' or > '~' or '"' or '\\')
            {
                filled = start;
                Put(JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text)).EncodedUtf8Bytes);
                return;
            }

            buffer[filled++] = (byte)letter;
        }
    }
}
