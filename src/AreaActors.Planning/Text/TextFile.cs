using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace AreaActors.Planning.Text;

/// <summary>Turns a user's text file into UTF-8, however it was saved.</summary>
internal static class TextFile
{
    private const int Megabyte = 1024 * 1024;

    private static ReadOnlySpan<byte> Utf8Mark => [0xEF, 0xBB, 0xBF];

    /// <summary>Reads a file or a pipe as valid UTF-8 with no byte-order mark.</summary>
    public static ReadOnlyMemory<byte> ReadUtf8(string path, int limitMegabytes) => ToUtf8(ReadBytes(path, limitMegabytes), path);

    public static string ReadText(string path, int limitMegabytes) =>
        Encoding.UTF8.GetString(ReadUtf8(path, limitMegabytes).Span);

    /// <summary>Understands UTF-8, UTF-16 and UTF-32. Bytes that are none of these are taken for Windows-1252.</summary>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> bytes, string sourceName)
    {
        if (bytes.Span is [0x50, 0x4B, 0x03, 0x04, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x1F, 0x8B, ..])
        {
            throw new BadInputException(
                $"{sourceName}: this is a workbook or a compressed file. Unpack it, or save it as CSV or plain text."
            );
        }

        if (WideEncodingOf(bytes.Span) is { } wide)
        {
            bytes = Encoding.UTF8.GetBytes(wide.GetString(bytes.Span));
        }
        else if (!Utf8.IsValid(bytes.Span))
        {
            RequireWestern(bytes.Span, sourceName);
            bytes = Encoding.UTF8.GetBytes(CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes.Span));
        }

        while (bytes.Span.StartsWith(Utf8Mark))
        {
            bytes = bytes[Utf8Mark.Length..];
        }

        // Old DOS tools end a file with Ctrl+Z.
        bytes = bytes.TrimEnd((byte)0x1A);
        return bytes.Span.Contains((byte)0)
            ? throw new BadInputException($"{sourceName}: this is not a text file. Save it as UTF-8 text.")
            : bytes;
    }

    // A code page leaves no mark, but a wrong guess would garble names. Western words never have four accented letters in a row.
    private static void RequireWestern(ReadOnlySpan<byte> bytes, string sourceName)
    {
        var run = 0;
        for (var i = 0; i < bytes.Length; i++)
        {
            run = bytes[i] > 0xA0 ? run + 1 : 0;
            var isUtf8 = bytes[i] > 0x7F && Rune.DecodeFromUtf8(bytes[i..], out _, out _) == OperationStatus.Done;
            if (isUtf8 || run == 4)
            {
                throw Wording.Mistake(
                    sourceName,
                    bytes[..i].Count((byte)'\n') + 1,
                    "the text mixes encodings, or is in a code page other than Windows-1252. Save the file as UTF-8."
                );
            }
        }
    }

    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static ReadOnlyMemory<byte> ReadBytes(string path, int limitMegabytes)
    {
        var limit = (long)limitMegabytes * Megabyte;
        BadInputException TooLarge() => new($"{path}: the file is larger than the limit of {limitMegabytes} MB.");
        using var file = Open(path);
        var length = file.CanSeek ? file.Length : 0;
        if (length > limit)
        {
            throw TooLarge();
        }

        // A pipe or a device does not know its length, so the limit is also checked while reading.
        var buffer = GC.AllocateUninitializedArray<byte>((int)Math.Max(length + 1, 4096));
        var filled = 0;
        while (file.Read(buffer.AsSpan(filled)) is var read and > 0)
        {
            filled += read;
            if (filled > limit)
            {
                throw TooLarge();
            }

            if (filled == buffer.Length)
            {
                Array.Resize(ref buffer, (int)Math.Min(2L * filled, limit + 1));
            }
        }

        return buffer.AsMemory(0, filled);
    }

    private static FileStream Open(string path)
    {
        if (Directory.Exists(path))
        {
            throw new BadInputException($"{path}: this is a folder. Name a file.");
        }

        try
        {
            // Sharing lets a file be read while a spreadsheet has it open.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception problem) when (problem is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadInputException($"{(path.Length == 0 ? "\"\"" : path)}: there is no such file. Check the path.", problem);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path}: the file cannot be read. {problem.Message}", problem);
        }
    }
}
