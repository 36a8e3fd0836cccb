using System.Xml.Linq;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Simulation;
using AreaActors.Studies.Reports;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Tests;

public sealed class RunReportTests : IDisposable
{
    private static readonly Layout Tiny = Layout.Read(Repository.LayoutPath("tiny"));

    private static readonly WorkloadRow[] Workload =
    [
        new(0, RowKind.Arrive)
        {
            Bag = "a",
            Flight = "F",
            Input = "I1",
        },
        new(1000, RowKind.Arrive)
        {
            Bag = "b",
            Flight = "F",
            Input = "I1",
        },
        new(20_000, RowKind.Request) { Flight = "F" },
    ];

    private static readonly TraceRecord[] Trace =
    [
        TraceRecord.Enter(0, "a", "I1"),
        TraceRecord.Move(3000, "a", new Cell(6, 1), new Cell(3, 1), 7000),
        TraceRecord.Enter(7000, "b", "I1"),
        TraceRecord.Leave(23_000, "a", "O1", 1),
        TraceRecord.Move(23_000, "b", new Cell(6, 1), new Cell(3, 1), 27_000),
        TraceRecord.Leave(30_000, "b", "O1", 1),
    ];

    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Fact]
    public void The_timeline_has_the_runs_peaks_and_request_times()
    {
        var timeline = new RunTimeline(Workload, Trace);

        Assert.Equal((0, 30_000), (timeline.FromMs, timeline.ToMs));
        Assert.Equal(
            [(1.0, 1.0, 0.0), (2, 0, 0), (2, 0, 2), (1, 0, 1)],
            new[] { 5, 15, 21, 28 }
                .Select(second => second * 16)
                .Select(slot => (timeline.Stored[slot], timeline.Queued[slot], timeline.Owed[slot]))
        );
        Assert.Equal([(3.0, 10.0)], timeline.Requests);
    }

    [Fact]
    public void Traffic_counts_each_step_onto_a_cell_and_passes_over_impossible_moves()
    {
        var tiles = new MapTiles(
            Tiny,
            [
                .. Trace,
                TraceRecord.Move(0, "c", new Cell(1, 1), new Cell(99, 1), 1),
                TraceRecord.Move(0, "c", new Cell(1, 1), new Cell(4, 4), 1),
            ]
        );

        Assert.Equal([0, 0, 2, 2, 2, 0, 0], Enumerable.Range(0, 7).Select(column => tiles.StepsPerCell(column, 0)));
        Assert.Equal(0, tiles.StepsPerCell(1, 1));
    }

    [Fact]
    public void The_report_shows_the_figures_and_loads_nothing()
    {
        var page = Write("A day", Tiny, Workload, Trace);

        Assert.Contains("<dt>Steps a bag</dt><dd>3</dd>", page);
        Assert.Contains("<td>To its last bag</td><td>10 s</td>", page);
        Assert.Equal(4, page.Split("<svg ").Length - 1);
        Assert.DoesNotMatch("<script|<link|src=|href=|url\\(|@import", page);
    }

    [Fact]
    public void Names_from_files_stay_text()
    {
        const string Name = "\\\"><script>{0}'&";
        var json = Tiny.ToJson().Replace("tiny", Name, StringComparison.Ordinal).Replace("O2", Name, StringComparison.Ordinal);
        var layout = Layout.Parse(json, "odd.json");

        var page = Write("</title><script>", layout, Workload, Trace);

        Assert.DoesNotContain("<script", page);
        Assert.Contains("<td>&quot;&gt;&lt;script&gt;{0}&#39;&amp;</td>", page);
        Assert.Contains(XDocument.Parse(new LayoutMap(layout, Trace).Alone().Markup).Descendants(), element =>
            element.Value == "\"><script>{0}'& at (9,1)"
        );
    }

    [Fact]
    public void A_run_with_nothing_in_it_has_a_report() => Assert.DoesNotMatch("NaN|Infinity", Write("Nothing", Tiny, [], []));

    [Fact]
    public void The_map_of_a_thousand_busy_areas_stays_small()
    {
        var (layout, random) = (LayoutMaker.Strip(1000), new SeededRandom(1));
        var trace = Enumerable
            .Range(0, 30_000)
            .Select(_ => new Cell(random.Next(1, 30_900), random.Next(1, 15)))
            .Select(cell => TraceRecord.Move(0, "a", cell, cell with { X = cell.X + random.Next(1, 60) }, 1));

        var map = new LayoutMap(layout, trace);

        Assert.InRange(map.WithLegend().Markup.Length, 50_000, 400_000);
        Assert.Equal("A tile is the mean of 22 by 1 cells.", map.Note);
    }

    private string Write(string title, Layout layout, WorkloadRow[] workload, TraceRecord[] trace)
    {
        RunReport.Write(path, title, layout, workload, trace, Verifier.Check(layout, workload, trace).Figures);
        return File.ReadAllText(path);
    }
}
