using AreaActors.Planning.Text;

namespace AreaActors.Files.Traces;

/// <summary>Reads and writes traces as JSON Lines.</summary>
internal static class TraceFile
{
    public const int MostMegabytes = 2000;

    /// <summary>The records in the file's order. Records of unknown types are skipped.</summary>
    public static IReadOnlyList<TraceRecord> Read(string path) => Parse(TextFile.ReadUtf8(path, MostMegabytes).Span, path);

    public static IReadOnlyList<TraceRecord> Parse(ReadOnlySpan<byte> utf8, string sourceName) =>
        new TraceReader(utf8, sourceName).ReadAll();

    public static void Write(string path, IEnumerable<TraceRecord> records) =>
        OutputFile.Write(path, stream => Write(stream, records));

    public static void Write(Stream stream, IEnumerable<TraceRecord> records) => new TraceWriter(stream).WriteAll(records);
}
