using System.Text;
using AreaActors.Planning.Text;

namespace AreaActors.Files.Traces;

/// <summary>Reads and writes traces as JSON Lines.</summary>
internal static class TraceFile
{
    public const int MostMegabytes = 2000;

    /// <summary>The records in the file's order. Records of unknown types are skipped.</summary>
    public static IReadOnlyList<TraceRecord> Read(string path) => Read(path, out _);

    /// <param name="path">The file.</param>
    /// <param name="cutMs">The time at which the trace was cut out of a store that went on working, if it was.</param>
    public static IReadOnlyList<TraceRecord> Read(string path, out long? cutMs)
    {
        var reader = new TraceReader(TextFile.ReadUtf8(path, MostMegabytes).Span, path);
        var records = reader.ReadAll();
        cutMs = reader.CutMs;
        return records;
    }

    public static IReadOnlyList<TraceRecord> Parse(ReadOnlySpan<byte> utf8, string sourceName) =>
        new TraceReader(utf8, sourceName).ReadAll();

    /// <summary>The cut comes last, so that a file which has lost its end does not claim to be whole.</summary>
    public static void Write(string path, IEnumerable<TraceRecord> records, long? cutMs = null) =>
        OutputFile.Write(path, stream =>
        {
            Write(stream, records);
            if (cutMs is { } ms)
            {
                var line = FormattableString.Invariant($"{{\"t\":{ms / 1000m:F3},\"type\":\"cut\"}}\n");
                stream.Write(Encoding.UTF8.GetBytes(line));
            }
        });

    public static void Write(Stream stream, IEnumerable<TraceRecord> records) => new TraceWriter(stream).WriteAll(records);
}
