using System.Globalization;
using AreaActors.Files.Tables;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using static AreaActors.Files.Tables.TableText;

namespace AreaActors.Files.Workloads;

/// <summary>Reads and writes workloads as CSV.</summary>
internal static class WorkloadFile
{
    private static readonly (string Name, Func<WorkloadRow, string> Value)[] LaterColumns =
    [
        ("keep", row => row.Kind == RowKind.Cancel ? $"{row.Count}" : ""),
        ("output", row => ToField(row.Output)),
        ("priority", row => row.GivenPriority?.ToString(CultureInfo.InvariantCulture) ?? ""),
        ("sequence", row => ToField(row.Sequence)),
        ("area", row => ToField(row.Area)),
        ("notBefore", row => row.NotBeforeMs is { } timeMs ? Seconds(timeMs) : ""),
        ("evenIfHeld", row => row.EvenIfHeld ? "true" : ""),
    ];

    /// <summary>The rows, checked against the layout, in the order in which they take effect.</summary>
    public static IReadOnlyList<WorkloadRow> Read(string path, Layout layout) => Read(path, layout, out _);

    /// <summary>Also gives the date from whose midnight the times count, if the file has dates.</summary>
    public static IReadOnlyList<WorkloadRow> Read(string path, Layout layout, out DateOnly? firstDay) =>
        Parse(TextFile.ReadText(path, TableReader.MostMegabytes), path, layout, out firstDay);

    public static IReadOnlyList<WorkloadRow> Parse(string text, string sourceName, Layout layout) =>
        Parse(text, sourceName, layout, out _);

    private static List<WorkloadRow> Parse(string text, string sourceName, Layout layout, out DateOnly? firstDay)
    {
        var (rows, timeline) = new WorkloadReader(layout).Read(text, sourceName);
        var isTakenForOneDay = timeline.IsTakenForOneDay;
        firstDay = timeline.FirstDay;
        if (isTakenForOneDay)
        {
            FoldedDays.RefuseDaysInARow(rows, sourceName);
        }

        rows.Sort(
            (one, other) => one.TimeMs != other.TimeMs ? one.TimeMs.CompareTo(other.TimeMs) : one.Line.CompareTo(other.Line)
        );
        if (isTakenForOneDay)
        {
            FoldedDays.RefuseBagsOfTheDayBefore(rows, sourceName);
        }

        new WorkloadChecks(sourceName, otherCause: isTakenForOneDay ? FoldedDays.Remedy : "").Run(rows);
        return rows;
    }

    public static void Write(string path, IEnumerable<WorkloadRow> rows) =>
        OutputFile.WriteText(path, writer => Write(writer, rows));

    public static void Write(TextWriter writer, IEnumerable<WorkloadRow> rows)
    {
        // An optional column is written only if a row needs it, which keeps most files narrow.
        var all = rows.ToList();
        var later = Array.FindAll(LaterColumns, column => all.Exists(row => column.Value(row).Length > 0));
        writer.Write(
            $"time,event,bag,flight,input,count,due,x,y,request{string.Concat(later.Select(column => $",{column.Name}"))}\n"
        );
        foreach (var row in all)
        {
            var count = row.Kind == RowKind.Cancel ? null : row.Count;
            var due = row.DueMs is { } dueMs ? Seconds(dueMs) : "";
            var cell = row.Cell == default ? "," : $"{row.Cell.X},{row.Cell.Y}";
            var request = row.Kind is RowKind.Cancel or RowKind.Redirect ? $"R{row.Request}" : "";
            writer.Write(
                $"{Seconds(row.TimeMs)},{WorkloadReader.WordFor(row.Kind)},{ToField(row.Bag)},{ToField(row.Flight)},{ToField(row.Input)},{count},{due},{cell},{request}"
            );
            Array.ForEach(later, column => writer.Write($",{column.Value(row)}"));
            writer.Write('\n');
        }
    }

    private static string Seconds(long ms) => (ms / 1000m).ToString("0.###", CultureInfo.InvariantCulture);
}
