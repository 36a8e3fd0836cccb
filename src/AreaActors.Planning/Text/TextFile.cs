using System.Text;

namespace AreaActors.Planning.Text;

/// <summary>Reads a user's text file: UTF-8, or what its byte-order mark says.</summary>
internal static class TextFile
{
    private const long Megabyte = 1024 * 1024;
    private const int ChunkLength = 16_384;

    private static readonly UTF8Encoding Strict = new(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);

    /// <summary>Reads a file or a pipe as valid UTF-8 with no byte-order mark.</summary>
    public static ReadOnlyMemory<byte> ReadUtf8(string path, int limitMegabytes) => ToUtf8(Open(path), path, limitMegabytes);

    public static string ReadText(string path, int limitMegabytes) =>
        Encoding.UTF8.GetString(ReadUtf8(path, limitMegabytes).Span);

    /// <summary>The same for a file that was uploaded, and so has passed a limit already.</summary>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> bytes, string sourceName) =>
        ToUtf8(new MemoryStream(bytes.ToArray()), sourceName, int.MaxValue);

    private static ReadOnlyMemory<byte> ToUtf8(Stream file, string name, int limitMegabytes)
    {
        using var reader = new StreamReader(file, Strict, detectEncodingFromByteOrderMarks: true, ChunkLength);
        long WithinLimit(long length) =>
            length <= limitMegabytes * Megabyte
                ? length
                : throw new BadInputException($"{name}: the file is larger than the limit of {limitMegabytes} MB. Split it.");
        BadInputException NotUtf8() =>
            new($"{name}: this is not UTF-8 text. Save it as UTF-8, which a spreadsheet calls \"CSV UTF-8\", or unpack it.");

        // A pipe does not know its length, so the limit is also checked while reading.
        var utf8 = new MemoryStream((int)WithinLimit(file.CanSeek ? file.Length : 0));
        using var writer = new StreamWriter(utf8, leaveOpen: true);
        var chunk = new char[ChunkLength];
        try
        {
            while (reader.Read(chunk) is var read and > 0)
            {
                writer.Write(chunk.AsSpan(0, read).Contains('\0') ? throw NotUtf8() : chunk, 0, read);
                WithinLimit(utf8.Length);
            }
        }
        catch (DecoderFallbackException)
        {
            throw NotUtf8();
        }

        writer.Flush();
        return utf8.GetBuffer().AsMemory(0, (int)utf8.Length);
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
